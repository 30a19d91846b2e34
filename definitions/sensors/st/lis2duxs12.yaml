# Its Qvar input is not described.
extends: lis2dux12.yaml
compatible: { org: STMicroelectronics, part: LIS2DUXS12 }
