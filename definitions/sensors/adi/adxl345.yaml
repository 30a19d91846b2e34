deps: [sensorloom/all.yaml]
compatible: { org: AnalogDevices, part: ADXL345 }
description: Accelerometer
supported-buses: [i2c, spi]

channels:
  acceleration:
    - &acc
      name: X
      id: accX
      read: { at: 0x32, type: s16le }
      units: standard_gravity
      value: 'raw * (justify == "left" ? acc_fs / 32768 : resolution == "full" ? 1 / 256 : acc_fs / 512)'
      rate: 'mode == "standby" ? 0 : acc_odr'
      ready: { at: 0x30, bits: 7 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x34, type: s16le } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x36, type: s16le } }

attributes:
  - id: acc_odr
    attribute: sample_rate
    channel: acceleration
    units: frequency
    field: { at: 0x2C, bits: "3:0" }
    default: 100
    values:
      {
        0.09765625: 0,
        0.1953125: 1,
        0.390625: 2,
        0.78125: 3,
        1.5625: 4,
        3.125: 5,
        6.25: 6,
        12.5: 7,
        25: 8,
        50: 9,
        100: 10,
        200: 11,
        400: 12,
        800: 13,
        1600: 14,
        3200: 15,
      }
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x31, bits: "1:0" }
    default: 2
    values: { 2: 0, 4: 1, 8: 2, 16: 3 }
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    description: Low power saves current at rates from 12.5 to 400 Hz, and adds noise
    field: { at: 0x2C, bits: 4 }
    default: normal
    values: { normal: 0, low_power: 1 }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x2D, bits: 3 }
    default: measure
    values: { standby: 0, measure: 1 }
  - id: resolution
    attribute: resolution
    units: bits
    description: Full resolution keeps 256 counts a g at every range
    field: { at: 0x31, bits: 3 }
    default: full
    values: { 10: 0, full: 1 }
  - id: justify
    attribute: mode
    channel: acceleration
    units: unitless
    description: Where a count sits in its 16 bits
    field: { at: 0x31, bits: 2 }
    default: right
    values: { right: 0, left: 1 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x53, 0x1D] }
  spi: { mode: 3, increment_bit: 6 }
  registers:
    DEVID: 0x00
    OFSX: 0x1E
    OFSY: 0x1F
    OFSZ: 0x20
    BW_RATE: 0x2C
    POWER_CTL: 0x2D
    INT_ENABLE: 0x2E
    INT_MAP: 0x2F
    INT_SOURCE: 0x30
    DATA_FORMAT: 0x31
    DATAX0: 0x32
    FIFO_CTL: 0x38
  identity: { at: 0x00, equals: 0xE5 }
  reset:
    # It has no reset command, so these are its power-on values.
    - &standby { write: { at: 0x2D }, value: 0 }
    - { write: { at: 0x1E }, value: 0 }
    - { write: { at: 0x1F }, value: 0 }
    - { write: { at: 0x20 }, value: 0 }
    - { write: { at: 0x2E }, value: 0 }
    - { write: { at: 0x2F }, value: 0 }
    - { write: { at: 0x31 }, value: 0 }
    - { write: { at: 0x38 }, value: 0 }
  before_change: [*standby]
  pins:
    # One register enables a trigger, and another picks its pin.
    int1:
      routes:
        data_ready: { at: 0x2E, bits: 7, setup: [{ write: { at: 0x2F, bits: 7 }, value: 0 }] }
    int2:
      routes:
        data_ready: { at: 0x2E, bits: 7, setup: [{ write: { at: 0x2F, bits: 7 }, value: 1 }] }
