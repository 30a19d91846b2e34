# A relative of the ISM330DHCX. It cannot extend that spec, because it has no Z axis and no gyroscope.
deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: IIS2ICLX }
description: Two-axis inclinometer with a Machine Learning Core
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
    values: &rates { off: 0, 12.5: 1, 26: 2, 52: 3, 104: 4, 208: 5, 416: 6, 833: 7 }
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x10, bits: "3:2" }
    default: 2
    values:
      0.5: { code: 0, scale: 0.000015 }
      1: { code: 2, scale: 0.000031 }
      2: { code: 3, scale: 0.000061 }
      3: { code: 1, scale: 0.000122 }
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
  - { id: ws, attribute: window_size, units: samples, default: 104, min: 1, max: 255 }

triggers: [data_ready, fifo_watermark, fifo_overrun, fifo_full]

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
    CTRL3_C: 0x12
    CTRL9_XL: 0x18
    STATUS_REG: 0x1E
    OUT_TEMP_L: 0x20
    OUTX_L_A: 0x28
    FIFO_STATUS1: 0x3A
    FIFO_DATA_OUT_TAG: 0x78
  power_up_ms: 10
  identity: { at: 0x0F, equals: 0x6B }
  reset:
    - { write: { at: 0x12, bits: 0 }, value: 1 }
    - { poll: { at: 0x12, bits: 0 }, until: 0 }
  init:
    - { write: { at: 0x12 }, value: 0x44 } # Block data update and auto-increment.
    - { write: { at: 0x18, bits: 1 }, value: 1, stays: true } # DEVICE_CONF.
  pins:
    int1:
      routes:
        data_ready: { at: 0x0D, bits: 0 }
        fifo_watermark: { at: 0x0D, bits: 3 }
        fifo_overrun: { at: 0x0D, bits: 4 }
        fifo_full: { at: 0x0D, bits: 5 }
    int2:
      routes:
        data_ready: { at: 0x0E, bits: 0 }
        fifo_watermark: { at: 0x0E, bits: 3 }
        fifo_overrun: { at: 0x0E, bits: 4 }
        fifo_full: { at: 0x0E, bits: 5 }
  fifo:
    mode: fifo_mode
    off: bypass
    stream: { fifo_mode: continuous, acc_batch: acc_odr }
    level: { at: 0x3A, type: u16le, bits: "9:0" }
    overrun: { at: 0x3B, bits: 6 }
    word: { at: 0x78, length: 7 }
    tag: { at: 0x78, bits: "7:3" }
    words:
      - tag: 2
        rate: acc_batch
        sources: { accX: &first { at: 0x79, type: s16le }, accY: { at: 0x7B, type: s16le } }
      - { tag: 3, sources: { temperature: *first } } # Inferred from the ISM330DHCX.
  mlc:
    node_format: wide
    max_trees: 8
    max_nodes: 512
    max_result: 255
    end_counters: 8
    rates: [12.5, 26, 52, 104]
    window: ws
    inputs:
      - name: acc
        sources: [accX, accY]
        rate: acc_odr
        range: acc_fs
        units: standard_gravity
        unit_size: 0.25 # ST's tilt generator multiplies each threshold in g by 4.
    bank: { at: 0x01, select: 0x80 }
    results: 0x70
