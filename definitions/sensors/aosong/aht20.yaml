deps: [sensorloom/all.yaml]
compatible: { org: Aosong, part: AHT20 }
description: Humidity and temperature sensor
supported-buses: [i2c]

channels:
  ambient_temperature:
    - id: temperature
      read: { byte: 3, type: u24be, bits: "19:0" }
      units: celsius
      value: 200 * raw / 2**20 - 50
      no_value: &none busy == 1 || (temperature.raw == 0 && humidity.raw == 0)
  humidity:
    - id: humidity
      read: { byte: 1, type: u24be, bits: "23:4" }
      value: 100 * raw / 2**20
      no_value: *none

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    description: How often it is asked to measure. Above 0.5 Hz it warms itself.
    default: 0.5
    values: [0.1, 0.2, 0.5, 1, 2, 5]

device:
  i2c: { addresses: [0x38] }
  checksum: { crc8: { polynomial: 0x31, start: 0xFF }, every: 6 }
  power_up_ms: 100
  identity: { reply: status }
  reset:
    - { send: 0xBA }
    - { wait_ms: 20 }
  init:
    - { send: [0xBE, 0x08, 0x00] }
    - { wait_ms: 10 }
    - { poll: { reply: status, bits: 3 }, until: 1, every_ms: 5 } # Calibrated.
    - &idle { poll: { reply: status, bits: 7 }, until: 0, every_ms: 5, timeout_ms: 160 }
  measure:
    - { send: [0xAC, 0x33, 0x00] }
    - { wait_ms: 80 }
    - *idle # Some chips take longer.
    - { receive: 7 }
  replies:
    status: [{ receive: 1 }]
  counts:
    busy: { byte: 0, bits: 7 }
  typical: { temperature: 393216, humidity: 524288 } # 25 °C and 50 %RH.
