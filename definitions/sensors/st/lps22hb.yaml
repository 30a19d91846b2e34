deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: LPS22HB }
description: Barometer
supported-buses: [i2c, spi]

channels:
  pressure:
    - id: pressure
      read: { at: 0x28, type: s24le }
      units: hectopascal
      value: raw / 4096
      range: 1260
      ready: { at: 0x27, bits: 0 }
  ambient_temperature:
    - id: temperature
      read: { at: 0x2B, type: s16le }
      units: celsius
      value: raw / 100
      ready: { at: 0x27, bits: 1 }

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    field: { at: 0x10, bits: "6:4" }
    default: 10
    values: { off: 0, 1: 1, 10: 2, 25: 3, 50: 4, 75: 5 }
  - id: filter
    attribute: filter
    channel: pressure
    units: unitless
    description: The bandwidth is the rate divided by this
    field: { at: 0x10, bits: "3:2" }
    default: 2
    values: { 2: { code: 0, also: [1] }, 9: 2, 20: 3 }
  - id: power
    attribute: power_mode
    units: unitless
    field: { at: 0x1A, bits: 0 }
    default: low_noise
    values: { low_noise: 0, low_current: 1 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x5C, 0x5D] }
  spi: { mode: 3 }
  registers:
    WHO_AM_I: 0x0F
    CTRL_REG1: 0x10
    CTRL_REG2: 0x11
    CTRL_REG3: 0x12
    RES_CONF: 0x1A
    STATUS: 0x27
    PRESS_OUT_XL: 0x28
    PRESS_OUT_L: 0x29
    PRESS_OUT_H: 0x2A
    TEMP_OUT_L: 0x2B
    TEMP_OUT_H: 0x2C
  identity: { at: 0x0F, equals: 0xB1 }
  reset:
    - { write: { at: 0x11, bits: 2 }, value: 1 }
    - { poll: { at: 0x11, bits: 2 }, until: 0 }
  # Block data update is safe only without auto-increment, and with 0x2A read last.
  init:
    - { write: { at: 0x10, bits: 1 }, value: 1, stays: true }
    - { write: { at: 0x11, bits: 4 }, value: 0 }
  reads: [{ at: 0x2B }, { at: 0x2C }, { at: 0x28 }, { at: 0x29 }, { at: 0x2A }]
  pins:
    int: { routes: { data_ready: { at: 0x12, bits: 2 } } }
