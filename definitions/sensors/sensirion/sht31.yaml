deps: [sensorloom/all.yaml]
compatible: { org: Sensirion, part: SHT31 }
description: Humidity and temperature sensor
supported-buses: [i2c]

channels:
  ambient_temperature:
    - id: temperature
      read: { reply: sample, byte: 0, type: u16be }
      units: celsius
      value: -45 + 175 * raw / 65535
      # The datasheet lists no ready flag. These are the bits that Sensirion's own driver looks at.
      ready: &ready { reply: status, type: u16be, bits: "9:6" }
  humidity:
    - id: humidity
      read: { reply: sample, byte: 3, type: u16be }
      value: 100 * raw / 65535
      ready: *ready

attributes:
  - id: mode
    attribute: mode
    units: unitless
    default: single_shot
    values: [single_shot, periodic]
  - id: odr
    attribute: sample_rate
    units: frequency
    default: 1
    # The commands that start periodic mode, for each repeatability.
    values:
      0.5: { code: 0x20, high: 0x32, medium: 0x24, low: 0x2F }
      1: { code: 0x21, high: 0x30, medium: 0x26, low: 0x2D }
      2: { code: 0x22, high: 0x36, medium: 0x20, low: 0x2B }
      4: { code: 0x23, high: 0x34, medium: 0x22, low: 0x29 }
      10: { code: 0x27, high: 0x37, medium: 0x21, low: 0x2A }
  - id: repeatability
    attribute: repeatability
    units: unitless
    default: high
    values: { high: { code: 0x00, ms: 16 }, medium: { code: 0x0B, ms: 7 }, low: { code: 0x16, ms: 5 } }
  - id: heater
    attribute: heater
    units: unitless
    description: Warms the sensor by a few degrees, as a test or to dry it
    default: off
    values: { off: 0x3066, on: 0x306D }

device:
  i2c: { addresses: [0x44, 0x45] }
  checksum: { crc8: { polynomial: 0x31, start: 0xFF }, every: 2 }
  power_up_ms: 16 # It starts in 1.5 ms, but an earlier program may just have asked for a measurement.
  before_probe: &break
    - { send: { command: 0x3093 } }
    - { wait_ms: 1 }
  identity: { reply: status }
  reset:
    - { send: { command: 0x30A2 } }
    - { wait_ms: 2 }
  before_change: *break
  after_change:
    - { send: { command: heater.code } }
    - { wait_ms: 1 }
    - send:
        - odr.code
        - 'repeatability == "high" ? odr.high : repeatability == "medium" ? odr.medium : odr.low'
      when: mode == "periodic"
  one_shot: mode == "single_shot"
  measure:
    # A loss of power turns the heater off, and nothing else would show that.
    - { send: { command: 0x306D }, when: heater == "on" }
    - { wait_ms: 1, when: heater == "on" }
    - { send: [0x24, repeatability.code] }
    - { wait_ms: repeatability.ms }
  replies:
    status:
      - { send: { command: 0xF32D } }
      - { receive: 3 }
    sample:
      # It gives each sample once, and does not acknowledge a read until it has the next.
      - { poll: *ready, while: 0, every_ms: 10, timeout_ms: 2000 / odr, when: mode == "periodic" }
      - { send: { command: 0xE000 }, when: mode == "periodic" }
      - { receive: 6 }
  typical: { temperature: 26214, humidity: 32768 } # 25 °C and 50 %RH.
