deps: [sensorloom/all.yaml]
compatible: { org: Melexis, part: MLX90614 }
description: Infrared thermometer
supported-buses: [i2c]

channels:
  object_temperature:
    - id: temperature
      read: { reply: object, type: u16le }
      value: &celsius raw / 50 - 273.15
      no_value: &none raw >= 0x8000 || raw == 0 # Bit 15 marks an error, and 0 comes before the first result.
  ambient_temperature:
    - id: ambient
      read: { reply: ambient, type: u16le }
      units: celsius
      value: *celsius
      no_value: *none

# Its emissivity and filters are in an EEPROM that wears out, so the driver leaves them as they are.
attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    description: How often it is read. It measures about ten times a second.
    default: 4
    values: [0.1, 0.2, 0.5, 1, 2, 4, 5, 10]

device:
  i2c: { addresses: [0x5A] }
  addressing: registers
  checksum: { crc8: { polynomial: 0x07 }, every: 2, with_address: true }
  power_up_ms: 250
  identity: { reply: serial }
  conversion_ms: 0 # It has its first result by the end of power-up.
  replies:
    ambient: [{ send: 0x06, receive: 3 }]
    object: [{ send: 0x07, receive: 3 }]
    serial: [{ send: 0x3C, receive: 3 }]
  typical: { temperature: 14908, ambient: 14908 } # 25 °C.
