# Its second, high-g accelerometer is not described.
extends: lsm6dsv16x.yaml
compatible: { org: STMicroelectronics, part: LSM6DSV80X }

attributes:
  - id: gyr_fs
    attribute: range
    channel: rotational_velocity
    units: dps
    field: { at: 0x15, bits: "2:0" }
    default: 2000
    values:
      # Code 0 is not a range, but ST's programs write it when they leave the gyroscope off. Its scale is never used.
      off: { code: 0, scale: 0.00875 }
      250: { code: 1, scale: 0.00875 }
      500: { code: 2, scale: 0.0175 }
      1000: { code: 3, scale: 0.035 }
      2000: { code: 4, scale: 0.07 }
      4000: { code: 5, scale: 0.14 }

device:
  identity: { at: 0x0F, equals: 0x73 }
  constraints:
    - { require: gyr_fs != "off" || gyr_odr == "off", because: a running gyroscope needs a range in gyr_fs }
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
      - { name: acc, sources: [accX, accY, accZ], rate: acc_odr, range: acc_fs, units: standard_gravity }
      - { name: gyr, sources: [gyrX, gyrY, gyrZ], rate: gyr_odr, range: gyr_fs, units: rotational_velocity }
    bank: { at: 0x01, select: 0x80 }
    results: 0x70
