# The register facts are from ST's public driver. Its Qvar, OIS and sensor-fusion functions are not described.
deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: LSM6DSV16X }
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
    field: { at: 0x10, bits: "3:0" }
    default: 120
    # ST's driver has one list for both sensors, and does not say which modes allow which rates.
    values:
      &rates {
        off: 0,
        1.875: 1,
        7.5: 2,
        15: 3,
        30: 4,
        60: 5,
        120: 6,
        240: 7,
        480: 8,
        960: 9,
        1920: 10,
        3840: 11,
        7680: 12,
      }
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x17, bits: "1:0" }
    default: 2
    values:
      2: { code: 0, scale: 0.000061 }
      4: { code: 1, scale: 0.000122 }
      8: { code: 2, scale: 0.000244 }
      16: { code: 3, scale: 0.000488 }
  - id: gyr_odr
    attribute: sample_rate
    channel: rotational_velocity
    units: frequency
    field: { at: 0x11, bits: "3:0" }
    default: 120
    values: *rates
  - id: gyr_fs
    attribute: range
    channel: rotational_velocity
    units: dps
    field: { at: 0x15, bits: "3:0" }
    default: 2000
    values:
      125: { code: 0, scale: 0.004375 }
      250: { code: 1, scale: 0.00875 }
      500: { code: 2, scale: 0.0175 }
      1000: { code: 3, scale: 0.035 }
      2000: { code: 4, scale: 0.07 }
      4000: { code: 12, scale: 0.14 }
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    field: { at: 0x10, bits: "6:4" }
    default: high_performance
    # The low-power modes average 2, 4 and 8 conversions. The modes that change what a rate's code means are left out.
    values: { high_performance: 0, low_power: 4, low_power_4: 5, low_power_8: 6, normal: 7 }
  - id: gyr_mode
    attribute: power_mode
    channel: rotational_velocity
    units: unitless
    field: { at: 0x11, bits: "6:4" }
    default: high_performance
    values: { high_performance: 0, low_power: 5 }
  - id: fifo_mode
    attribute: fifo_mode
    units: unitless
    field: { at: 0x0A, bits: "2:0" }
    default: bypass
    values: { bypass: 0, stop_when_full: 1, continuous: 6 }
  - id: fifo_watermark
    attribute: fifo_watermark
    units: samples
    field: { at: 0x07 }
    default: 0
    min: 0
    max: 255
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
  - { id: ws, attribute: window_size, units: samples, default: 120, min: 1, max: 255 }

triggers: [data_ready, rotation_ready, fifo_watermark, fifo_overrun, fifo_full]

device:
  i2c: { addresses: [0x6A, 0x6B] }
  spi: { mode: 0 }
  registers:
    FUNC_CFG_ACCESS: 0x01
    FIFO_CTRL1: 0x07
    FIFO_CTRL3: 0x09
    FIFO_CTRL4: 0x0A
    INT1_CTRL: 0x0D
    INT2_CTRL: 0x0E
    WHO_AM_I: 0x0F
    CTRL1: 0x10
    CTRL2: 0x11
    CTRL3: 0x12
    CTRL6: 0x15
    CTRL8: 0x17
    FIFO_STATUS1: 0x1B
    STATUS_REG: 0x1E
    OUT_TEMP_L: 0x20
    FIFO_DATA_OUT_TAG: 0x78
  power_up_ms: 10
  identity: { at: 0x0F, equals: 0x70 }
  reset:
    - { write: { at: 0x10 }, value: 0 } # Both sensors must be off.
    - { write: { at: 0x11 }, value: 0 }
    - { write: { at: 0x12, bits: 0 }, value: 1 }
    - { poll: { at: 0x12, bits: 0 }, until: 0 }
  # No write here is known to differ from the power-on value, so a loss of power shows only in the settings.
  init:
    - { write: { at: 0x12 }, value: 0x44 } # Block data update and auto-increment.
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
    depth: 256 # Inferred from the watermark's 8 bits.
    stream: { fifo_mode: continuous, acc_batch: acc_odr, gyr_batch: gyr_odr }
    level: { at: 0x1B, type: u16le, bits: "8:0" }
    overrun: { at: 0x1C, bits: 6 }
    word: { at: 0x78, length: 7 }
    tag: { at: 0x78, bits: "7:3" }
    words:
      - tag: 1
        rate: gyr_batch
        sources:
          gyrX: &first { at: 0x79, type: s16le }
          gyrY: &second { at: 0x7B, type: s16le }
          gyrZ: &third { at: 0x7D, type: s16le }
      - { tag: 2, rate: acc_batch, sources: { accX: *first, accY: *second, accZ: *third } }
      - { tag: 3, sources: { temperature: *first } }
  mlc:
    family: dsv
    node_format: narrow
    max_trees: 4
    max_nodes: 128 # That the trees share these is inferred.
    max_result: 15
    end_counters: 4
    rates: [15, 30, 60, 120, 240]
    window: ws
    inputs:
      - { name: acc, sources: [accX, accY, accZ], rate: acc_odr, range: acc_fs, units: standard_gravity }
      - { name: gyr, sources: [gyrX, gyrY, gyrZ], rate: gyr_odr, range: gyr_fs, units: rotational_velocity }
    bank: { at: 0x01, select: 0x80 }
    results: 0x70
