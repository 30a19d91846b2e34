// The bus helpers that generated drivers share. Nothing here is meant to be called by a program.
#ifndef SENSORLOOM_PORT_H
#define SENSORLOOM_PORT_H

#include <sensorloom/bus.h>
#include <sensorloom/status.h>

/// One chip's end of a bus.
typedef struct sensorloom_port {
  sensorloom_bus bus;
  uint8_t address;
} sensorloom_port;

SENSORLOOM_FUNCTION sensorloom_status sensorloom_transfer(const sensorloom_port* port, const uint8_t* out,
                                                          size_t out_length, uint8_t* in, size_t in_length) {
  const sensorloom_bus* bus = &port->bus;
  bool is_done = false;
  // Zephyr has a macro named i2c_transfer, which the parentheses keep from expanding.
  if (bus->i2c_transfer != NULL) {
    is_done = (bus->i2c_transfer)(bus->context, port->address, out, out_length, in, in_length);
  } else if (bus->spi_transfer != NULL) {
    is_done = (bus->spi_transfer)(bus->context, out, out_length, in, in_length);
  }
  return is_done ? SENSORLOOM_OK : SENSORLOOM_BUS_ERROR;
}

/// On a bus with no clock, time stands still at 0.
SENSORLOOM_FUNCTION uint32_t sensorloom_now_us(const sensorloom_port* port) {
  return port->bus.now_us != NULL ? port->bus.now_us(port->bus.context) : 0;
}

/// A CRC-8 that goes on from `crc` over one more byte, most significant bit first.
SENSORLOOM_FUNCTION uint8_t sensorloom_crc(uint8_t polynomial, uint8_t crc, uint8_t byte) {
  crc = (uint8_t)(crc ^ byte);
  for (int step = 0; step < 8; ++step) crc = (uint8_t)((crc << 1) ^ ((crc & 0x80) != 0 ? polynomial : 0));
  return crc;
}

SENSORLOOM_FUNCTION uint8_t sensorloom_crc_over(uint8_t polynomial, uint8_t crc, const uint8_t* bytes,
                                                size_t length) {
  for (size_t index = 0; index < length; ++index) crc = sensorloom_crc(polynomial, crc, bytes[index]);
  return crc;
}

#endif
