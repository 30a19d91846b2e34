# Its biopotential input, which takes the place of the LIS2DUX12's temperature, is not described.
extends: ../../families/st-dux.yaml
compatible: { org: STMicroelectronics, part: ST1VAFE3BX }

device:
  i2c: { addresses: [0x20, 0x21] }
  identity: { at: 0x0F, equals: 0x48 }
  pins:
    int1:
      setup: [{ write: { at: 0x10, bits: 6 }, value: 1 }]
      routes:
        data_ready: { at: 0x11, bits: 3 }
        fifo_overrun: { at: 0x11, bits: 4 }
        fifo_watermark: { at: 0x11, bits: 5 }
        fifo_full: { at: 0x11, bits: 6 }
