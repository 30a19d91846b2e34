extends: lsm6dsv16bx.yaml
compatible: { org: STMicroelectronics, part: ISM330BX }

attributes:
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
