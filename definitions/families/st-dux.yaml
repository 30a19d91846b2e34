# What the LIS2DUX12 and the ST1VAFE3BX share. The register facts are from ST's public drivers.
deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: DUX }
description: Low-power accelerometer with a Machine Learning Core
supported-buses: [i2c, spi]

channels:
  acceleration:
    - &acc
      name: X
      id: accX
      read: { at: 0x28, type: s16le }
      units: standard_gravity
      value: raw * acc_fs.scale
      ready: { at: 0x25, bits: 0 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x2A, type: s16le } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x2C, type: s16le } }

attributes:
  - id: acc_odr
    attribute: sample_rate
    channel: acceleration
    units: frequency
    field: { at: 0x14, bits: "7:4" }
    default: 100
    # Codes 1 to 3 are ultra-low power.
    values:
      {
        off: 0,
        1.6: 1,
        3: 2,
        6: 4,
        12.5: 5,
        25: { code: 6, also: [3] },
        50: 7,
        100: 8,
        200: 9,
        400: 10,
        800: 11,
      }
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x14, bits: "1:0" }
    default: 2
    values:
      2: { code: 0, scale: 0.000061 }
      4: { code: 1, scale: 0.000122 }
      8: { code: 2, scale: 0.000244 }
      16: { code: 3, scale: 0.000488 }
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    field: { at: 0x12, bits: 2 }
    default: low_power # As in all of ST's programs for the core.
    values: { low_power: 0, high_performance: 1 }
  - id: acc_filter
    attribute: filter
    channel: acceleration
    description: The rate divided by the bandwidth
    units: unitless
    field: { at: 0x14, bits: "3:2" }
    default: 2
    # In low power ST's driver asks for at least 16, 8 and 4 at 6, 12.5 and 25 Hz, but ST's programs write 2.
    values: { 2: 0, 4: 1, 8: 2, 16: 3 }
  - id: fifo_mode
    attribute: fifo_mode
    units: unitless
    field: { at: 0x15, bits: "2:0" }
    default: bypass
    values: { bypass: 0, stop_when_full: 1, continuous: 6 }
  - id: fifo_watermark
    attribute: fifo_watermark
    units: samples
    field: { at: 0x16, bits: "6:0" }
    default: 0
    min: 0
    max: 127
  - id: fifo_decimation
    attribute: fifo_rate
    description: The FIFO takes one sample in this many
    units: samples
    field: { at: 0x47, bits: "2:0" }
    default: 1
    values: { 1: 0, 2: 1, 4: 2, 8: 3, 16: 4, 32: 5, 64: 6, off: 7 }
  - { id: ws, attribute: window_size, units: samples, default: 100, min: 1, max: 255 }

triggers: [data_ready, fifo_watermark, fifo_overrun, fifo_full]

device:
  spi: { mode: 0 }
  registers:
    WHO_AM_I: 0x0F
    CTRL1: 0x10
    CTRL2: 0x11
    CTRL3: 0x12
    CTRL4: 0x13
    CTRL5: 0x14
    FIFO_CTRL: 0x15
    FIFO_WTM: 0x16
    STATUS: 0x25
    FIFO_STATUS1: 0x26
    OUT_X_L: 0x28
    FUNC_CFG_ACCESS: 0x3F
    FIFO_DATA_OUT_TAG: 0x40
    FIFO_BATCH_DEC: 0x47
  power_up_ms: 10
  # The part starts in deep power-down, where it may not acknowledge the write to EN_DEVICE_CONFIG that wakes it.
  before_probe:
    - { send: [0x3E, 0x01], may_fail: true }
    - { wait_ms: 25 }
  reset:
    - { write: { at: 0x10, bits: 5 }, value: 1 }
    - { poll: { at: 0x10, bits: 5 }, until: 0 }
  init:
    - { write: { at: 0x10, bits: 4 }, value: 1 } # Auto-increment.
    # A program for the core clears these two bits, and the driver sets them again.
    - { write: { at: 0x13, bits: 5 }, value: 1, stays: true } # Block data update.
    - { write: { at: 0x13, bits: 3 }, value: 1, stays: true } # The FIFO, empty until fifo_mode starts it.
    - { write: { at: 0x16, bits: 7 }, value: 1 } # FIFO words of three 16-bit axes, without the temperature.
  constraints:
    - require: acc_mode == "low_power" || (acc_odr != 1.6 && acc_odr != 3)
      because: 1.6 and 3 Hz need acc_mode low_power
  fifo:
    mode: fifo_mode
    off: bypass
    depth: 128 # Inferred from the watermark's 7 bits.
    stream: { fifo_mode: continuous, fifo_decimation: 1 }
    level: { at: 0x27 }
    overrun: { at: 0x26, bits: 6 }
    word: { at: 0x40, length: 7 }
    tag: { at: 0x40, bits: "7:3" }
    words:
      - tag: 2
        rate: 'fifo_decimation == "off" ? 0 : acc_odr / fifo_decimation'
        sources:
          accX: { at: 0x41, type: s16le }
          accY: { at: 0x43, type: s16le }
          accZ: { at: 0x45, type: s16le }
  mlc:
    family: dux
    node_format: narrow
    max_trees: 4
    max_nodes: 128 # That the trees share these is inferred.
    max_result: 15
    end_counters: 4
    rates: [12.5, 25, 50, 100, 200]
    window: ws
    inputs:
      - { name: acc, sources: [accX, accY, accZ], rate: acc_odr, range: acc_fs, units: standard_gravity }
    bank: { at: 0x3F, select: 0x80 }
    results: 0x34
