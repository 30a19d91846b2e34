deps: [sensorloom/all.yaml]
compatible: { org: Infineon, part: DPS310 }
description: Pressure and temperature sensor
supported-buses: [i2c, spi]

channels:
  pressure:
    - id: pressure
      read: { at: 0x00, type: s24be }
      units: hectopascal
      value: (c00 + p * (c10 + p * (c20 + p * c30)) + t * (c01 + p * (c11 + p * c21))) / 100
      rate: 'mode == "idle" || mode == "temperature_only" ? 0 : pressure_odr'
      ready: { at: 0x08, bits: 4 }
      no_value: &none pressure.raw == 0 && temperature.raw == 0 # As they are until it has measured.
  ambient_temperature:
    - id: temperature
      read: { at: 0x03, type: s24be }
      units: celsius
      value: c0 / 2 + c1 * t
      rate: 'mode == "idle" ? 0 : temperature_odr'
      ready: { at: 0x08, bits: 5 }
      no_value: *none

attributes:
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x08, bits: "2:0" }
    default: continuous
    values: { idle: 0, single: { code: 2, also: [1] }, temperature_only: 6, continuous: 7 }
  - id: pressure_odr
    attribute: sample_rate
    channel: pressure
    units: frequency
    field: { at: 0x06, bits: "6:4" }
    default: 8
    values: &rates { 1: 0, 2: 1, 4: 2, 8: 3, 16: 4, 32: 5, 64: 6, 128: 7 }
  - id: pressure_oversampling
    attribute: oversampling
    channel: pressure
    units: samples
    field: { at: 0x06, bits: "2:0" }
    default: 16
    values: &factors # From 16 up the count is shifted, so the scale starts again.
      1: { code: 0, scale: 524288 }
      2: { code: 1, scale: 1572864 }
      4: { code: 2, scale: 3670016 }
      8: { code: 3, scale: 7864320 }
      16: { code: 4, scale: 253952 }
      32: { code: 5, scale: 516096 }
      64: { code: 6, scale: 1040384 }
      128: { code: 7, scale: 2088960 }
  - id: temperature_odr
    attribute: sample_rate
    channel: ambient_temperature
    units: frequency
    field: { at: 0x07, bits: "6:4" }
    default: 8
    values: *rates
  - id: temperature_oversampling
    attribute: oversampling
    channel: ambient_temperature
    units: samples
    field: { at: 0x07, bits: "2:0" }
    default: 1
    values: *factors

device:
  i2c: { addresses: [0x77, 0x76] }
  spi: { mode: 3 }
  registers:
    PSR_B2: 0x00
    PRS_CFG: 0x06
    TMP_CFG: 0x07
    MEAS_CFG: 0x08
    CFG_REG: 0x09
    RESET: 0x0C
    PRODUCT_ID: 0x0D
    COEF: 0x10
    COEF_SRCE: 0x28
  power_up_ms: 12
  identity:
    - { at: 0x0D, bits: "3:0", equals: 0 }
    - { at: 0x0D, bits: "7:4", none_of: [0] } # The revision.
  reset:
    - { write: { at: 0x0C }, value: 0x89 }
    - { wait_ms: 12 }
    - { poll: { at: 0x08, bits: "7:6" }, until: 3 }
  init:
    # Infineon's fix for a fuse with which some chips give 60 °C at 20 °C.
    - { write: { at: 0x0E }, value: 0xA5 }
    - { write: { at: 0x0F }, value: 0x96 }
    - { write: { at: 0x62 }, value: 0x02 }
    - { write: { at: 0x0E }, value: 0 }
    - { write: { at: 0x0F }, value: 0 }
    - { write: { at: 0x09, bits: 7 }, value: 1, stays: true } # The level of the interrupt, which is not used.
  before_change:
    - { write: { at: 0x08 }, value: 0 }
  computed:
    - { field: { at: 0x07, bits: 7 }, value: thermometer } # It has two, and the calibration fits one.
    - { field: { at: 0x09, bits: 2 }, value: pressure_oversampling >= 16 }
    - { field: { at: 0x09, bits: 3 }, value: temperature_oversampling >= 16 }
  one_shot: mode == "single"
  measure:
    - { write: { at: 0x08, bits: "2:0" }, value: 2 }
    - { wait_ms: temperature_ms }
    - &idle { poll: { at: 0x08, bits: "2:0" }, until: 0 }
    - { write: { at: 0x08, bits: "2:0" }, value: 1 }
    - { wait_ms: pressure_ms }
    - *idle
  constraints:
    - require: mode != "continuous" || pressure_odr * pressure_ms + temperature_odr * temperature_ms <= 990
      because: one second's measurements must take at most 990 ms; lower a rate or an oversampling
    - require: mode != "temperature_only" || temperature_odr * temperature_ms <= 990
      because: one second's measurements must take at most 990 ms; lower temperature_odr or its oversampling
  calibration:
    c0: { at: 0x10, type: s16be, bits: "15:4" }
    c1: { at: 0x11, type: s16be, bits: "11:0" }
    c00: { at: 0x13, type: s24be, bits: "23:4" }
    c10: { at: 0x15, type: s24be, bits: "19:0" }
    c01: { at: 0x18, type: s16be }
    c11: { at: 0x1A, type: s16be }
    c20: { at: 0x1C, type: s16be }
    c21: { at: 0x1E, type: s16be }
    c30: { at: 0x20, type: s16be }
    thermometer: { at: 0x28, bits: 7 }
  typical:
    {
      c0: 222,
      c1: -291,
      c00: 80074,
      c10: -56035,
      c01: -3145,
      c11: 1432,
      c20: -9919,
      c21: 152,
      c30: -1321,
      thermometer: 1,
      pressure: -104425,
      temperature: 156657,
    }
  formulas:
    pressure_ms: 2 + 1.6 * pressure_oversampling
    temperature_ms: 2 + 1.6 * temperature_oversampling
    p: pressure.raw / pressure_oversampling.scale
    t: temperature.raw / temperature_oversampling.scale
