# Its Qvar input is not described.
extends: lis2dux12.yaml
compatible: { org: STMicroelectronics, part: IIS2DULPX }
