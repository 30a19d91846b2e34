deps: [sensorloom/all.yaml]
compatible: { org: MEMSIC, part: MMC5983MA }
description: Magnetometer with 18 bits
supported-buses: [i2c, spi]

channels:
  magnetic_field:
    - &mag
      name: X
      id: magX
      read: [{ at: 0x00, type: u16be }, { at: 0x06, bits: "7:6" }]
      units: gauss
      value: (raw - 131072) / 16384
      no_value: magX.raw == 0 && magY.raw == 0 && magZ.raw == 0 # As they are until it has measured.
      range: 8
      ready: { at: 0x08, bits: 0 }
    - { <<: *mag, name: Y, id: magY, read: [{ at: 0x02, type: u16be }, { at: 0x06, bits: "5:4" }] }
    - { <<: *mag, name: Z, id: magZ, read: [{ at: 0x04, type: u16be }, { at: 0x06, bits: "3:2" }] }

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    field: { at: 0x0B, bits: "2:0" }
    default: 10
    # The datasheet gives 1000 Hz for code 7, which automatic set/reset slows to 580.
    values: { 1: 1, 10: 2, 20: 3, 50: 4, 100: 5, 200: 6, 580: 7 }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x0B, bits: 3 }
    default: continuous
    values: { single: 0, continuous: 1 }
  - id: bandwidth
    attribute: bandwidth
    units: frequency
    field: { at: 0x0A, bits: "1:0" }
    default: 100
    values:
      100: { code: 0, measurement_ms: 8, highest_odr: 50 }
      200: { code: 1, measurement_ms: 4, highest_odr: 100 }
      400: { code: 2, measurement_ms: 2, highest_odr: 225 }
      800: { code: 3, measurement_ms: 0.5, highest_odr: 580 }

triggers: [data_ready] # Always on its pin.

device:
  i2c: { addresses: [0x30] }
  spi: { mode: 3 }
  registers:
    XOUT0: 0x00
    STATUS: 0x08
    # Automatic set/reset is always on. It removes an offset that can be as large as the Earth's field.
    CONTROL0: { at: 0x09, write_only: true, other_bits: 0x24 }
    CONTROL1: { at: 0x0A, write_only: true }
    CONTROL2: { at: 0x0B, write_only: true }
    PRODUCT_ID: 0x2F
  power_up_ms: 10
  identity: { at: 0x2F, equals: 0x30 }
  reset:
    - { write: { at: 0x0A }, value: 0x80 }
    - { wait_ms: 15 }
  before_change:
    - { write: { at: 0x0B }, value: 0 }
    - { write: { at: 0x09 }, value: 0x24 } # With each change, since no read can show that it was lost.
  one_shot: mode == "single"
  measure:
    - { write: { at: 0x0A }, value: bandwidth.code } # Likewise.
    - { write: { at: 0x09, bits: 0 }, value: 1 }
    - { wait_ms: 2 * bandwidth.measurement_ms + 1 }
    - { poll: { at: 0x08, bits: 0 }, until: 1 }
  acknowledge:
    - { write: { at: 0x08 }, value: 1 }
  typical: { magX: 131072, magY: 131072, magZ: 131072 }
  constraints:
    - require: odr <= bandwidth.highest_odr
      because: 100 Hz needs a bandwidth of 200 or more, 200 Hz needs 400, and 580 Hz needs 800
