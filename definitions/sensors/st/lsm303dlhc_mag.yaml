deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: LSM303DLHC_MAG }
description: The magnetometer of the LSM303DLHC
supported-buses: [i2c]

channels:
  magnetic_field:
    # Big-endian, in the order X, Z, Y; and Z has a gain of its own.
    - &mag
      name: X
      id: magX
      read: { at: 0x03, type: s16be }
      units: gauss
      value: raw / mag_fs.xy_gain
      no_value: raw == -4096 # An overflow.
      rate: &rate 'mode == "sleep" ? 0 : odr'
      ready: { at: 0x09, bits: 0 }
    - { <<: *mag, name: Y, id: magY, read: { at: 0x07, type: s16be } }
    - { <<: *mag, name: Z, id: magZ, read: { at: 0x05, type: s16be }, value: raw / mag_fs.z_gain }
  die_temperature:
    - id: temperature
      description: "Relative only: its zero is not documented"
      read: { at: 0x31, type: s16be, bits: "15:4" }
      units: celsius
      value: raw / 8
      rate: *rate
      column: false

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    field: { at: 0x00, bits: "4:2" }
    default: 15
    values: { 0.75: 0, 1.5: 1, 3: 2, 7.5: 3, 15: 4, 30: 5, 75: 6, 220: 7 }
  - id: mag_fs
    attribute: range
    channel: magnetic_field
    units: gauss
    field: { at: 0x01, bits: "7:5" }
    default: 1.3
    values:
      1.3: { code: 1, xy_gain: 1100, z_gain: 980 }
      1.9: { code: 2, xy_gain: 855, z_gain: 760 }
      2.5: { code: 3, xy_gain: 670, z_gain: 600 }
      4: { code: 4, xy_gain: 450, z_gain: 400 }
      4.7: { code: 5, xy_gain: 400, z_gain: 355 }
      5.6: { code: 6, xy_gain: 330, z_gain: 295 }
      8.1: { code: 7, xy_gain: 230, z_gain: 205 }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x02, bits: "1:0" }
    default: continuous
    values: { continuous: 0, single: 1, sleep: { code: 3, also: [2] } }

triggers: [data_ready] # Always on its pin.

device:
  i2c: { addresses: [0x1E] }
  registers:
    CRA_REG_M: 0x00
    CRB_REG_M: 0x01
    MR_REG_M: 0x02
    OUT_X_H_M: 0x03
    SR_REG_M: 0x09
    IRA_REG_M: 0x0A
    TEMP_OUT_H_M: 0x31
  identity: { at: 0x0A, bytes: [0x48, 0x34, 0x33] }
  reset:
    # It has no reset command, so these are its power-on values.
    - { write: { at: 0x00 }, value: 0x10 }
    - { write: { at: 0x01 }, value: 0x20 }
    - { write: { at: 0x02 }, value: 0x03 }
  init:
    - { write: { at: 0x00, bits: 7 }, value: 1, stays: true } # Temperature sensor on.
  one_shot: mode == "single"
  measure:
    - { read: { at: 0x03, length: 6 } } # Clears the flag of a sample that nobody read.
    - { write: { at: 0x02, bits: "1:0" }, value: 1 }
    - { wait_ms: 7 }
    - { poll: { at: 0x09, bits: 0 }, until: 1 }
