# Its biopotential input is not described. No source shows its core running above 240 Hz.
extends: ism330bx.yaml
compatible: { org: STMicroelectronics, part: ST1VAFE6AX }

device:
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
