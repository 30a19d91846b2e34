extends: lsm6dsv80x.yaml
compatible: { org: STMicroelectronics, part: LSM6DSV320X }
