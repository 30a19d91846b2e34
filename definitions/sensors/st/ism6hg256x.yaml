extends: lsm6dsv80x.yaml
compatible: { org: STMicroelectronics, part: ISM6HG256X }
