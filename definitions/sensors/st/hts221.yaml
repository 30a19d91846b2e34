deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: HTS221 }
description: Humidity and temperature sensor
supported-buses: [i2c, spi]

channels:
  # Each is a straight line through two calibration points.
  ambient_temperature:
    - id: temperature
      read: { at: 0x2A, type: s16le }
      units: celsius
      value: (T0 + (raw - t0) * (T1 - T0) / (t1 - t0)) / 8
      ready: { at: 0x27, bits: 0 }
  humidity:
    - id: humidity
      read: { at: 0x28, type: s16le }
      value: clamp((H0 + (raw - h0) * (H1 - H0) / (h1 - h0)) / 2, 0, 100)
      ready: { at: 0x27, bits: 1 }

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    field: { at: 0x20, bits: "1:0" }
    default: 1
    values: { off: 0, 1: 1, 7: 2, 12.5: 3 }
  - id: temperature_averaging
    attribute: oversampling
    channel: ambient_temperature
    units: samples
    field: { at: 0x10, bits: "5:3" }
    default: 16
    values: { 2: 0, 4: 1, 8: 2, 16: 3, 32: 4, 64: 5, 128: 6, 256: 7 }
  - id: humidity_averaging
    attribute: oversampling
    channel: humidity
    units: samples
    field: { at: 0x10, bits: "2:0" }
    default: 32
    values: { 4: 0, 8: 1, 16: 2, 32: 3, 64: 4, 128: 5, 256: 6, 512: 7 }
  - id: heater
    attribute: mode
    units: unitless
    description: Drives off condensation
    field: { at: 0x21, bits: 1 }
    default: off
    values: { off: 0, on: 1 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x5F], increment_bit: 7 }
  spi: { mode: 3, three_wire: true, increment_bit: 6 }
  registers:
    WHO_AM_I: 0x0F
    AV_CONF: 0x10
    CTRL_REG1: 0x20
    CTRL_REG2: 0x21
    CTRL_REG3: 0x22
    STATUS_REG: 0x27
    HUMIDITY_OUT_L: 0x28
    H0_RH_X2: 0x30
    T1_T0_MSB: 0x35
    H1_T0_OUT: 0x3A
  identity: { at: 0x0F, equals: 0xBC }
  reset:
    # It has no reset command, so these are its power-on values.
    - { write: { at: 0x10 }, value: 0x1B }
    - { write: { at: 0x20 }, value: 0 }
    - { write: { at: 0x21 }, value: 0 }
    - { write: { at: 0x22 }, value: 0 }
  init:
    - { write: { at: 0x20, bits: "7:2" }, value: 0x21, stays: true } # Power on, and block data update.
    - { wait_ms: 3 }
  calibration:
    H0: { at: 0x30 }
    H1: { at: 0x31 }
    T0: [{ at: 0x35, bits: "1:0" }, { at: 0x32 }]
    T1: [{ at: 0x35, bits: "3:2" }, { at: 0x33 }]
    h0: { at: 0x36, type: s16le }
    h1: { at: 0x3A, type: s16le }
    t0: { at: 0x3C, type: s16le }
    t1: { at: 0x3E, type: s16le }
  pins:
    drdy: { routes: { data_ready: { at: 0x22, bits: 2 } } }
