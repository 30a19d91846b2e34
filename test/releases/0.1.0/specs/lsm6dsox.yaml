extends: ism330dhcx.yaml
compatible: { org: STMicroelectronics, part: LSM6DSOX }

attributes:
  - id: gyr_fs
    attribute: range
    channel: rotational_velocity
    units: dps
    field: { at: 0x11, bits: "3:1" }
    default: 2000
    values:
      125: { code: 1, scale: 0.004375 }
      250: { code: 0, scale: 0.00875 }
      500: { code: 2, scale: 0.0175 }
      1000: { code: 4, scale: 0.035 }
      2000: { code: 6, scale: 0.07 }

device:
  identity: { at: 0x0F, equals: 0x6C }
  mlc:
    node_format: narrow
    max_trees: 8
    max_nodes: 256
    max_result: 15
    end_counters: 4
    rates: [12.5, 26, 52, 104]
    window: ws
    inputs:
      - { name: acc, sources: [accX, accY, accZ], rate: acc_odr, range: acc_fs, units: standard_gravity }
      - { name: gyr, sources: [gyrX, gyrY, gyrZ], rate: gyr_odr, range: gyr_fs, units: rotational_velocity }
    bank: { at: 0x01, select: 0x80 }
    results: 0x70
