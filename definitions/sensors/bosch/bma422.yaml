deps: [sensorloom/all.yaml]
compatible: { org: Bosch, part: BMA422 }
description: Accelerometer
supported-buses: [i2c, spi]

channels:
  acceleration:
    - &acc
      name: X
      id: accX
      read: { at: 0x12, type: s16le, bits: "15:4" }
      units: standard_gravity
      value: raw * acc_fs / 2048
      ready: { at: 0x03, bits: 7 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x14, type: s16le, bits: "15:4" } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x16, type: s16le, bits: "15:4" } }
  die_temperature:
    - id: temperature
      read: { at: 0x22, type: s8 }
      units: celsius
      value: 23 + raw
      no_value: raw == -128
      column: false

attributes:
  - id: acc_odr
    attribute: sample_rate
    channel: acceleration
    units: frequency
    field: { at: 0x40, bits: "3:0" }
    default: 100
    values:
      0.78125: 1
      1.5625: 2
      3.125: 3
      6.25: 4
      12.5: 5
      25: 6
      50: 7
      100: 8
      200: 9
      400: 10
      800: 11
      1600: 12
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x41, bits: "1:0" }
    default: 2
    values: { 2: 0, 4: 1, 8: 2, 16: 3 }
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    field: { at: 0x40, bits: 7 }
    default: performance
    values: { averaging: 0, performance: 1 }
  - id: acc_filter
    attribute: filter
    channel: acceleration
    units: unitless
    description: "In averaging mode, the samples averaged. In performance mode 4 is normal, 2 oversamples twice, 1 four times"
    field: { at: 0x40, bits: "6:4" }
    default: 4
    values: { 1: 0, 2: 1, 4: 2, 8: 3, 16: 4, 32: 5, 64: 6, 128: 7 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x18, 0x19] }
  spi: { mode: 0, dummy_bytes: 1, wake: true }
  registers:
    CHIP_ID: 0x00
    STATUS: 0x03
    DATA_8: 0x12
    TEMPERATURE: 0x22
    ACC_CONF: 0x40
    ACC_RANGE: 0x41
    INT1_IO_CTRL: 0x53
    INT2_IO_CTRL: 0x54
    INT_MAP_DATA: 0x58
    PWR_CONF: 0x7C
    PWR_CTRL: 0x7D
    CMD: 0x7E
  write_delay_us: 450
  identity: { at: 0x00, equals: 0x12 }
  reset:
    - { write: { at: 0x7E }, value: 0xB6 }
    - { wait_ms: 2 }
  init:
    - { write: { at: 0x7C, bits: 0 }, value: 0 } # Power save off.
  after_change:
    - { write: { at: 0x7D, bits: 2 }, value: 1, stays: true } # Accelerometer on.
  constraints:
    - require: acc_mode == "averaging" || acc_odr >= 12.5
      because: rates below 12.5 Hz need acc_mode averaging
    - require: acc_mode == "averaging" || acc_filter <= 4
      because: acc_filter above 4 needs acc_mode averaging
    - require: acc_mode == "performance" || acc_odr <= 400
      because: rates above 400 Hz need acc_mode performance
    - require: acc_mode == "performance" || acc_odr * acc_filter <= 800
      because: in averaging mode, acc_odr times acc_filter can be at most 800
  pins:
    int1: { setup: [{ write: { at: 0x53 }, value: 0x0A }], routes: { data_ready: { at: 0x58, bits: 2 } } } # Output, active high.
    int2: { setup: [{ write: { at: 0x54 }, value: 0x0A }], routes: { data_ready: { at: 0x58, bits: 6 } } }
