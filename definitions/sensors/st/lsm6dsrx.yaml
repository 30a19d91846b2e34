extends: ism330dhcx.yaml
compatible: { org: STMicroelectronics, part: LSM6DSRX }
