extends: ../../families/st-dux.yaml
compatible: { org: STMicroelectronics, part: LIS2DUX12 }

channels:
  die_temperature:
    - id: temperature
      read: { at: 0x2E, type: s16le }
      units: celsius
      value: 25 + raw / 355.5
      column: false

device:
  i2c: { addresses: [0x18, 0x19] }
  identity: { at: 0x0F, equals: 0x47 }
  pins:
    int1:
      routes:
        data_ready: { at: 0x11, bits: 3 }
        fifo_overrun: { at: 0x11, bits: 4 }
        fifo_watermark: { at: 0x11, bits: 5 }
        fifo_full: { at: 0x11, bits: 6 }
    int2:
      routes:
        data_ready: { at: 0x12, bits: 3 }
        fifo_overrun: { at: 0x12, bits: 4 }
        fifo_watermark: { at: 0x12, bits: 5 }
        fifo_full: { at: 0x12, bits: 6 }
