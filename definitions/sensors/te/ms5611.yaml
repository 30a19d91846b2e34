deps: [sensorloom/all.yaml]
compatible: { org: TEConnectivity, part: MS5611 }
description: Barometric pressure and temperature sensor
supported-buses: [i2c, spi]

# A count of 0 means that a conversion did not finish.
channels:
  pressure:
    - id: pressure
      read: { byte: 0, type: u24be }
      units: hectopascal
      value: (raw * sensitivity / 2**21 - offset) / 2**15 / 100
      no_value: raw == 0 || temperature.raw == 0
  ambient_temperature:
    - id: temperature
      read: { byte: 3, type: u24be }
      units: celsius
      value: "(A < 2000 ? A - d**2 / 2**31 : A) / 100"
      no_value: raw == 0

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    default: 10
    values: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50]
  - id: pressure_oversampling
    attribute: oversampling
    channel: pressure
    units: samples
    default: 4096
    values: &ratios
      256: { code: 0, ms: 0.6 }
      512: { code: 2, ms: 1.17 }
      1024: { code: 4, ms: 2.28 }
      2048: { code: 6, ms: 4.54 }
      4096: { code: 8, ms: 9.04 }
  - id: temperature_oversampling
    attribute: oversampling
    channel: ambient_temperature
    units: samples
    default: 4096
    values: *ratios

device:
  i2c: { addresses: [0x77, 0x76] }
  spi: { mode: 0 }
  before_probe:
    - { send: 0x1E, retry_ms: 3 } # Reset, which loads the PROM.
    - { wait_ms: 3 }
  identity: { reply: prom, byte: 2, type: u16be, none_of: [0x0000, 0xFFFF] } # All zeros pass the checksum.
  measure:
    - { send: 0x40 + pressure_oversampling.code }
    - { wait_ms: pressure_oversampling.ms }
    - { send: 0x00, receive: 3 }
    - { send: 0x50 + temperature_oversampling.code }
    - { wait_ms: temperature_oversampling.ms }
    - { send: 0x00, receive: 3 }
  replies:
    prom:
      - { send: 0xA0, receive: 2 }
      - { send: 0xA2, receive: 2 }
      - { send: 0xA4, receive: 2 }
      - { send: 0xA6, receive: 2 }
      - { send: 0xA8, receive: 2 }
      - { send: 0xAA, receive: 2 }
      - { send: 0xAC, receive: 2 }
      - { send: 0xAE, receive: 2 }
      - { verify: { crc4: { polynomial: 0x3 }, every: 15 } }
  calibration:
    C1: { reply: prom, byte: 2, type: u16be }
    C2: { reply: prom, byte: 4, type: u16be }
    C3: { reply: prom, byte: 6, type: u16be }
    C4: { reply: prom, byte: 8, type: u16be }
    C5: { reply: prom, byte: 10, type: u16be }
    C6: { reply: prom, byte: 12, type: u16be }
  # The datasheet's example.
  typical:
    {
      C1: 40127,
      C2: 36924,
      C3: 23317,
      C4: 23282,
      C5: 33464,
      C6: 28312,
      pressure: 9085466,
      temperature: 8569150,
    }
  formulas:
    d: temperature.raw - 256 * C5
    A: 2000 + d * C6 / 2**23
    cool: min(A - 2000, 0)
    cold: min(A + 1500, 0)
    offset: C2 * 2**16 + C4 * d / 2**7 - 2.5 * cool**2 - 7 * cold**2
    sensitivity: C1 * 2**15 + C3 * d / 2**8 - 1.25 * cool**2 - 5.5 * cold**2
