deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: LIS3DH }
description: Low-power accelerometer
supported-buses: [i2c, spi]

channels:
  acceleration:
    # Left-justified: the modes with fewer bits leave the rest zero, so one scale serves them all.
    - &acc
      name: X
      id: accX
      read: { at: 0x28, type: s16le, bits: "15:4" }
      units: standard_gravity
      value: raw * acc_fs.scale
      rate: 'acc_odr == 1344 && acc_mode == "low_power" ? 5376 : acc_odr'
      ready: { at: 0x27, bits: 3 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x2A, type: s16le, bits: "15:4" } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x2C, type: s16le, bits: "15:4" } }

attributes:
  - id: acc_odr
    attribute: sample_rate
    channel: acceleration
    units: frequency
    description: How often a new value is made. With acc_mode low_power, 1344 gives 5376 Hz
    field: { at: 0x20, bits: "7:4" }
    default: 100
    values: { off: 0, 1: 1, 10: 2, 25: 3, 50: 4, 100: 5, 200: 6, 400: 7, 1344: 9, 1620: 8 }
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x23, bits: "5:4" }
    default: 2
    values:
      2: { code: 0, scale: 0.001 }
      4: { code: 1, scale: 0.002 }
      8: { code: 2, scale: 0.004 }
      16: { code: 3, scale: 0.012 } # Three times the last, and not twice.
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    description: A value has 8 bits in low_power, 10 in normal and 12 in high_resolution
    field: [{ at: 0x20, bits: 3 }, { at: 0x23, bits: 3 }]
    default: high_resolution
    values: { low_power: 2, normal: 0, high_resolution: 1 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x18, 0x19], increment_bit: 7 }
  spi: { mode: 3, increment_bit: 6 }
  registers:
    WHO_AM_I: 0x0F
    CTRL_REG1: 0x20
    CTRL_REG2: 0x21
    CTRL_REG3: 0x22
    CTRL_REG4: 0x23
    CTRL_REG5: 0x24
    CTRL_REG6: 0x25
    STATUS_REG: 0x27
    OUT_X_L: 0x28
    FIFO_CTRL_REG: 0x2E
  power_up_ms: 5
  identity: { at: 0x0F, equals: 0x33 }
  reset:
    # It has no reset command, so these are its power-on values.
    - &off { write: { at: 0x20 }, value: 0x07 }
    - { write: { at: 0x21 }, value: 0 }
    - { write: { at: 0x22 }, value: 0 }
    - { write: { at: 0x23 }, value: 0 }
    - { write: { at: 0x24 }, value: 0 }
    - { write: { at: 0x25 }, value: 0 }
    - { write: { at: 0x2E }, value: 0 }
  init:
    - { write: { at: 0x23, bits: 7 }, value: 1, stays: true } # Block data update.
  before_change: [*off] # The two bits of acc_mode must never both be set.
  after_change:
    # High resolution takes seven samples to settle.
    - { wait_ms: 'acc_odr == "off" ? 0 : 7000 / acc_odr', when: acc_mode == "high_resolution" }
  constraints:
    - { require: acc_odr != 1620 || acc_mode == "low_power", because: 1620 Hz needs acc_mode low_power }
  pins:
    int1: { routes: { data_ready: { at: 0x22, bits: 4 } } }
