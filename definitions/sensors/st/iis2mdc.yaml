deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: IIS2MDC }
description: Magnetometer
supported-buses: [i2c, spi]

channels:
  magnetic_field:
    - &mag
      name: X
      id: magX
      read: { at: 0x68, type: s16le }
      units: gauss
      value: raw * 0.0015
      range: 49.152
      rate: &rate 'mode == "idle" ? 0 : odr'
      ready: { at: 0x67, bits: 3 }
    - { <<: *mag, name: Y, id: magY, read: { at: 0x6A, type: s16le } }
    - { <<: *mag, name: Z, id: magZ, read: { at: 0x6C, type: s16le } }
  die_temperature:
    - id: temperature
      read: { at: 0x6E, type: s16le }
      units: celsius
      value: 25 + raw / 8
      rate: *rate
      column: false

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    field: { at: 0x60, bits: "3:2" }
    default: 10
    values: { 10: 0, 20: 1, 50: 2, 100: 3 }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x60, bits: "1:0" }
    default: continuous
    values: { continuous: 0, single: 1, idle: { code: 3, also: [2] } }
  - id: power
    attribute: power_mode
    units: unitless
    field: { at: 0x60, bits: 4 }
    default: high_resolution
    values: { high_resolution: 0, low_power: 1 }
  - id: filter
    attribute: filter
    units: unitless
    description: The bandwidth is the rate divided by this
    field: { at: 0x61, bits: 0 }
    default: 2
    values: { 2: 0, 4: 1 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x1E] }
  spi: { mode: 3, three_wire: true }
  registers:
    WHO_AM_I: 0x4F
    CFG_REG_A: 0x60
    CFG_REG_B: 0x61
    CFG_REG_C: 0x62
    STATUS_REG: 0x67
    OUTX_L_REG: 0x68
    TEMP_OUT_L_REG: 0x6E
  power_up_ms: 20
  identity: { at: 0x4F, equals: 0x40 }
  reset:
    - { write: { at: 0x60, bits: 5 }, value: 1 }
    - { poll: { at: 0x60, bits: 5 }, until: 0 }
  init:
    - { write: { at: 0x62, bits: 4 }, value: 1, stays: true } # Block data update.
    - { write: { at: 0x61, bits: 1 }, value: 1 } # Offset cancellation.
    - { write: { at: 0x60, bits: 7 }, value: 1 } # Temperature compensation.
  one_shot: mode == "single"
  measure:
    - { read: { at: 0x68, length: 6 } } # Clears the flag of a sample that nobody read.
    - { write: { at: 0x60, bits: "1:0" }, value: 1 }
    - { wait_ms: 10 }
    - { poll: { at: 0x67, bits: 3 }, until: 1 }
  reads: [{ at: 0x68, length: 6 }, { at: 0x6E, length: 2 }] # A longer burst wraps round to X.
  pins:
    drdy: { routes: { data_ready: { at: 0x62, bits: 0 } } }
