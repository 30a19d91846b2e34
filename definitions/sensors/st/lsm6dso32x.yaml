extends: lsm6dsox.yaml
compatible: { org: STMicroelectronics, part: LSM6DSO32X }

attributes:
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x10, bits: "3:2" }
    default: 4
    values:
      4: { code: 0, scale: 0.000122 }
      8: { code: 2, scale: 0.000244 }
      16: { code: 3, scale: 0.000488 }
      32: { code: 1, scale: 0.000976 }

device:
  mlc:
    node_format: narrow
    max_trees: 8
    max_nodes: 256
    max_result: 15
    end_counters: 4
    rates: [12.5, 26, 52, 104]
    window: ws
    inputs:
      - name: acc
        sources: [accX, accY, accZ]
        rate: acc_odr
        range: acc_fs
        units: standard_gravity
        unit_size: 2 # Inferred: most of ST's programs halve the LSM6DSOX's thresholds.
      - { name: gyr, sources: [gyrX, gyrY, gyrZ], rate: gyr_odr, range: gyr_fs, units: rotational_velocity }
    bank: { at: 0x01, select: 0x80 }
    results: 0x70
