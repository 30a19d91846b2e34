deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: ISM330DHCX }
description: Accelerometer and gyroscope with a Machine Learning Core
supported-buses: [i2c, spi]

channels:
  acceleration:
    - &acc
      name: X
      id: accX
      read: { at: 0x28, type: s16le }
      units: standard_gravity
      value: raw * acc_fs.scale
      ready: { at: 0x1E, bits: 0 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x2A, type: s16le } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x2C, type: s16le } }
  rotational_velocity:
    - &gyr
      name: X
      id: gyrX
      read: { at: 0x22, type: s16le }
      units: dps
      value: raw * gyr_fs.scale
      ready: { at: 0x1E, bits: 1 }
    - { <<: *gyr, name: Y, id: gyrY, read: { at: 0x24, type: s16le } }
    - { <<: *gyr, name: Z, id: gyrZ, read: { at: 0x26, type: s16le } }
  die_temperature:
    - id: temperature
      read: { at: 0x20, type: s16le }
      units: celsius
      value: 25 + raw / 256
      column: false

attributes:
  - id: acc_odr
    attribute: sample_rate
    channel: acceleration
    units: frequency
    field: { at: 0x10, bits: "7:4" }
    default: 104
    values:
      { 1.6: 11, off: 0, 12.5: 1, 26: 2, 52: 3, 104: 4, 208: 5, 416: 6, 833: 7, 1667: 8, 3333: 9, 6667: 10 }
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x10, bits: "3:2" }
    default: 2
    values:
      # The codes are not in order.
      2: { code: 0, scale: 0.000061 }
      4: { code: 2, scale: 0.000122 }
      8: { code: 3, scale: 0.000244 }
      16: { code: 1, scale: 0.000488 }
  - id: gyr_odr
    attribute: sample_rate
    channel: rotational_velocity
    units: frequency
    field: { at: 0x11, bits: "7:4" }
    default: 104
    values:
      &rates { off: 0, 12.5: 1, 26: 2, 52: 3, 104: 4, 208: 5, 416: 6, 833: 7, 1667: 8, 3333: 9, 6667: 10 }
  - id: gyr_fs
    attribute: range
    channel: rotational_velocity
    units: dps
    field: { at: 0x11, bits: "3:0" } # With the bits for 125 and 4000 dps, so that a change clears them.
    default: 2000
    values:
      # The scale is not range / 32768.
      125: { code: 2, scale: 0.004375 }
      250: { code: 0, scale: 0.00875 }
      500: { code: 4, scale: 0.0175 }
      1000: { code: 8, scale: 0.035 }
      2000: { code: 12, scale: 0.07 }
      4000: { code: 1, scale: 0.14 }
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    field: { at: 0x15, bits: 4 }
    default: high_performance
    values: &modes { high_performance: 0, low_power: 1 }
  - id: gyr_mode
    attribute: power_mode
    channel: rotational_velocity
    units: unitless
    field: { at: 0x16, bits: 7 }
    default: high_performance
    values: *modes
  - id: fifo_mode
    attribute: fifo_mode
    units: unitless
    field: { at: 0x0A, bits: "2:0" }
    default: bypass
    values: { bypass: 0, stop_when_full: 1, continuous: 6 }
  - id: fifo_watermark
    attribute: fifo_watermark
    units: samples
    field: [{ at: 0x08, bits: 0 }, { at: 0x07 }]
    default: 0
    min: 0
    max: 511
  - id: acc_batch
    attribute: fifo_rate
    channel: acceleration
    units: frequency
    field: { at: 0x09, bits: "3:0" }
    default: off
    values: *rates
  - id: gyr_batch
    attribute: fifo_rate
    channel: rotational_velocity
    units: frequency
    field: { at: 0x09, bits: "7:4" }
    default: off
    values: *rates
  - { id: ws, attribute: window_size, units: samples, default: 104, min: 1, max: 255 }

triggers: [data_ready, rotation_ready, fifo_watermark, fifo_overrun, fifo_full]

device:
  i2c: { addresses: [0x6A, 0x6B] }
  spi: { mode: 0 }
  registers:
    FUNC_CFG_ACCESS: 0x01
    FIFO_CTRL1: 0x07
    FIFO_CTRL2: 0x08
    FIFO_CTRL3: 0x09
    FIFO_CTRL4: 0x0A
    INT1_CTRL: 0x0D
    INT2_CTRL: 0x0E
    WHO_AM_I: 0x0F
    CTRL1_XL: 0x10
    CTRL2_G: 0x11
    CTRL3_C: 0x12
    CTRL6_C: 0x15
    CTRL7_G: 0x16
    CTRL9_XL: 0x18
    STATUS_REG: 0x1E
    OUT_TEMP_L: 0x20
    FIFO_STATUS1: 0x3A
    FIFO_DATA_OUT_TAG: 0x78
  power_up_ms: 10
  identity: { at: 0x0F, equals: 0x6B }
  reset:
    - { write: { at: 0x12, bits: 0 }, value: 1 }
    - { poll: { at: 0x12, bits: 0 }, until: 0 }
  init:
    - { write: { at: 0x12 }, value: 0x44 } # Block data update and auto-increment.
    - { write: { at: 0x18, bits: 1 }, value: 1, stays: true } # DEVICE_CONF; on the LSM6DSOX, I3C off.
  constraints:
    - { require: acc_odr != 1.6 || acc_mode == "low_power", because: 1.6 Hz needs acc_mode low_power }
  pins:
    int1:
      routes:
        data_ready: { at: 0x0D, bits: 0 }
        rotation_ready: { at: 0x0D, bits: 1 }
        fifo_watermark: { at: 0x0D, bits: 3 }
        fifo_overrun: { at: 0x0D, bits: 4 }
        fifo_full: { at: 0x0D, bits: 5 }
    int2:
      routes:
        data_ready: { at: 0x0E, bits: 0 }
        rotation_ready: { at: 0x0E, bits: 1 }
        fifo_watermark: { at: 0x0E, bits: 3 }
        fifo_overrun: { at: 0x0E, bits: 4 }
        fifo_full: { at: 0x0E, bits: 5 }
  fifo:
    mode: fifo_mode
    off: bypass
    stream: { fifo_mode: continuous, acc_batch: acc_odr, gyr_batch: gyr_odr }
    level: { at: 0x3A, type: u16le, bits: "9:0" }
    overrun: { at: 0x3B, bits: 6 }
    word: { at: 0x78, length: 7 }
    tag: { at: 0x78, bits: "7:3" }
    words:
      - tag: 1
        rate: gyr_batch
        sources:
          gyrX: &x { at: 0x79, type: s16le }
          gyrY: &y { at: 0x7B, type: s16le }
          gyrZ: &z { at: 0x7D, type: s16le }
      - { tag: 2, rate: acc_batch, sources: { accX: *x, accY: *y, accZ: *z } }
      - { tag: 3, sources: { temperature: *x } }
  mlc:
    node_format: wide
    max_trees: 8
    max_nodes: 512
    max_result: 255
    end_counters: 8
    rates: [12.5, 26, 52, 104]
    window: ws
    inputs:
      - { name: acc, sources: [accX, accY, accZ], rate: acc_odr, range: acc_fs, units: standard_gravity }
      - { name: gyr, sources: [gyrX, gyrY, gyrZ], rate: gyr_odr, range: gyr_fs, units: rotational_velocity }
    bank: { at: 0x01, select: 0x80 }
    results: 0x70
