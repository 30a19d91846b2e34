/** A CRC-8 that goes on from `seed`, most significant bit first. */
export function crc8(polynomial: number, seed: number, bytes: Iterable<number>): number {
  let crc = seed;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? polynomial : 0)) & 0xff;
  }
  return crc;
}
