deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: IIS2DLPC }
description: Low-power accelerometer
supported-buses: [i2c, spi]

channels:
  acceleration:
    # Left-justified: the 12-bit mode leaves two more bits zero, so one scale serves every mode.
    - &acc
      name: X
      id: accX
      read: { at: 0x28, type: s16le, bits: "15:2" }
      units: standard_gravity
      value: raw * acc_fs.scale
      ready: { at: 0x27, bits: 0 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x2A, type: s16le, bits: "15:2" } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x2C, type: s16le, bits: "15:2" } }
  die_temperature:
    - id: temperature
      read: { at: 0x0D, type: s16le }
      units: celsius
      value: 25 + raw / 256
      column: false

attributes:
  - id: acc_odr
    attribute: sample_rate
    channel: acceleration
    units: frequency
    field: { at: 0x20, bits: "7:4" }
    default: 100
    values: { off: 0, 1.6: 1, 12.5: 2, 25: 3, 50: 4, 100: 5, 200: 6, 400: 7, 800: 8, 1600: 9 }
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x25, bits: "5:4" }
    default: 2
    values:
      2: { code: 0, scale: 0.000244 }
      4: { code: 1, scale: 0.000488 }
      8: { code: 2, scale: 0.000976 }
      16: { code: 3, scale: 0.001952 }
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    field: { at: 0x20, bits: "3:0" }
    default: high_performance
    values:
      high_performance: { code: 4, also: [5, 6, 7] }
      low_power_1: 0
      low_power_2: 1
      low_power_3: 2
      low_power_4: 3
  - id: acc_filter
    attribute: filter
    channel: acceleration
    units: unitless
    description: The bandwidth is the rate divided by this
    field: { at: 0x25, bits: "7:6" }
    default: 2
    values: { 2: 0, 4: 1, 10: 2, 20: 3 }
  - id: low_noise
    attribute: mode
    units: unitless
    description: Less noise for more current
    field: { at: 0x25, bits: 2 }
    default: off
    values: { off: 0, on: 1 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x18, 0x19] }
  spi: { mode: 3 }
  registers:
    OUT_T_L: 0x0D
    WHO_AM_I: 0x0F
    CTRL1: 0x20
    CTRL2: 0x21
    CTRL4_INT1_PAD_CTRL: 0x23
    CTRL5_INT2_PAD_CTRL: 0x24
    CTRL6: 0x25
    STATUS: 0x27
    OUT_X_L: 0x28
  power_up_ms: 20
  identity: { at: 0x0F, equals: 0x44 }
  reset:
    - { write: { at: 0x21, bits: 6 }, value: 1 }
    - { poll: { at: 0x21, bits: 6 }, until: 0 }
  init:
    - { write: { at: 0x21 }, value: 0x0C, stays: true } # Block data update and auto-increment.
  constraints:
    - require: acc_odr != 1.6 || acc_mode != "high_performance"
      because: 1.6 Hz needs a low-power acc_mode; in high_performance its code gives 12.5 Hz
    - require: acc_odr <= 200 || acc_mode == "high_performance"
      because: rates above 200 Hz need acc_mode high_performance; in a low-power mode their codes give 200 Hz
  pins:
    int1: { routes: { data_ready: { at: 0x23, bits: 0 } } }
    int2: { routes: { data_ready: { at: 0x24, bits: 0 } } }
