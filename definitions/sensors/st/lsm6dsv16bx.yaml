# Acceleration runs Z, Y, X in the registers, the FIFO and the core. Its audio and Qvar functions are not described.
extends: lsm6dsv16x.yaml
compatible: { org: STMicroelectronics, part: LSM6DSV16BX }

channels:
  acceleration:
    - &acc
      name: X
      id: accX
      read: { at: 0x2C, type: s16le }
      units: standard_gravity
      value: raw * acc_fs.scale
      ready: { at: 0x1E, bits: 0 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x2A, type: s16le } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x28, type: s16le } }

attributes:
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    field: { at: 0x10, bits: "6:4" }
    default: high_performance
    values: { high_performance: 0, low_power: 4, low_power_4: 5, low_power_8: 6 }

device:
  identity: { at: 0x0F, equals: 0x71 }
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
      - { tag: 2, rate: acc_batch, sources: { accZ: *first, accY: *second, accX: *third } }
      - { tag: 3, sources: { temperature: *first } }
  mlc:
    family: dsv
    node_format: narrow
    max_trees: 4
    max_nodes: 128 # That the trees share these is inferred.
    max_result: 15
    end_counters: 4
    rates: [15, 30, 60, 120, 240, 480, 960]
    window: ws
    inputs:
      - name: acc
        sources: [accX, accY, accZ]
        reversed: true
        rate: acc_odr
        range: acc_fs
        units: standard_gravity
      # That the core takes the gyroscope as X, Y, Z, like its registers, is inferred.
      - { name: gyr, sources: [gyrX, gyrY, gyrZ], rate: gyr_odr, range: gyr_fs, units: rotational_velocity }
    bank: { at: 0x01, select: 0x80 }
    results: 0x70
