extends: lsm6dsv16x.yaml
compatible: { org: STMicroelectronics, part: LSM6DSV32X }

attributes:
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x17, bits: "2:0" }
    default: 4
    values:
      # Most of ST's programs set bit 2. Its driver reads the range from bits 1 and 0 alone.
      4: { code: 4, also: [0], scale: 0.000122 }
      8: { code: 5, also: [1], scale: 0.000244 }
      16: { code: 6, also: [2], scale: 0.000488 }
      32: { code: 7, also: [3], scale: 0.000976 }
