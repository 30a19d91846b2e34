deps: [sensorloom/all.yaml]
compatible: { org: Sensirion, part: SHT4X }
description: Humidity and temperature sensor (SHT40, SHT41 and SHT45)
supported-buses: [i2c]

channels:
  ambient_temperature:
    - id: temperature
      read: { byte: 0, type: u16be }
      units: celsius
      value: -45 + 175 * raw / 65535
      rate: &rate 1000 / max(1000 / odr, 10 * heater.ms)
  humidity:
    - id: humidity
      read: { byte: 3, type: u16be }
      value: clamp(-6 + 125 * raw / 65535, 0, 100)
      rate: *rate

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    default: 1
    values: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50]
  - id: repeatability
    attribute: repeatability
    units: unitless
    description: How closely measurements agree. With the heater it is always high.
    default: high
    values: { high: { code: 0xFD, ms: 8.3 }, medium: { code: 0xF6, ms: 4.5 }, low: { code: 0xE0, ms: 1.6 } }
  - id: heater
    attribute: heater
    units: unitless
    description: >-
      A pulse of heat before each measurement, to dry the sensor. A short one lasts 0.1 s and a long one 1 s,
      and a read takes eleven times as long. The values are those of the heated sensor.
    default: off
    values:
      off: { code: 0, ms: 0 }
      short_20mw: { code: 0x15, ms: 110 }
      short_110mw: { code: 0x24, ms: 110 }
      short_200mw: { code: 0x32, ms: 110 }
      long_20mw: { code: 0x1E, ms: 1100 }
      long_110mw: { code: 0x2F, ms: 1100 }
      long_200mw: { code: 0x39, ms: 1100 }

device:
  i2c: { addresses: [0x44, 0x45] }
  checksum: { crc8: { polynomial: 0x31, start: 0xFF }, every: 2 }
  power_up_ms: 1
  identity: { reply: serial }
  reset:
    - { send: 0x94, retry_ms: 1100 }
    - { wait_ms: 1 }
  measure:
    - { wait_ms: 9 * heater.ms } # The heater may be on for a tenth of the time.
    - { send: 'heater == "off" ? repeatability.code : heater.code' }
    - { wait_ms: 'heater == "off" ? repeatability.ms : heater.ms' }
    - { receive: 6 }
  replies:
    serial:
      - { send: 0x89, retry_ms: 1100 } # An earlier program may have left it heating.
      - { wait_ms: 10 }
      - { receive: 6 }
  typical: { temperature: 26214, humidity: 29360 } # 25 °C and 50 %RH.
