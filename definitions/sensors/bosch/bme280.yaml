deps: [sensorloom/all.yaml]
compatible: { org: Bosch, part: BME280 }
description: Pressure, temperature and humidity sensor
supported-buses: [i2c, spi]

channels:
  pressure:
    - id: pressure
      read: { at: 0xF7, type: u24be, bits: "23:4" }
      units: hectopascal
      value: 'pressure_oversampling == "skip" || S <= 0 ? nan : clamp(pascals, 30000, 110000) / 100'
      rate: &rate >-
        mode == "sleep" ? 0 : 1000 / (standby + 2.4 + 2.3 * (pressure_oversampling + temperature_oversampling + humidity_oversampling))
      # Each of these is also an ordinary count, so only all three together mean that it has not measured.
      no_value: &none pressure.raw == 0x80000 && temperature.raw == 0x80000 && humidity.raw == 0x8000
  ambient_temperature:
    - id: temperature
      read: { at: 0xFA, type: u24be, bits: "23:4" }
      units: celsius
      value: clamp(fine / 5120, -40, 85)
      rate: *rate
      no_value: *none
  humidity:
    - id: humidity
      read: { at: 0xFD, type: u16be }
      value: 'humidity_oversampling == "skip" ? nan : clamp(y * (1 - H1 * y / 2**19), 0, 100)'
      rate: *rate
      no_value: *none

attributes:
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0xF4, bits: "1:0" }
    default: normal
    values: { sleep: 0, forced: { code: 1, also: [2] }, normal: 3 }
  - id: pressure_oversampling
    attribute: oversampling
    channel: pressure
    units: samples
    field: { at: 0xF4, bits: "4:2" }
    default: 1
    values: &factors { skip: 0, 1: 1, 2: 2, 4: 3, 8: 4, 16: { code: 5, also: [6, 7] } }
  - id: temperature_oversampling
    attribute: oversampling
    channel: ambient_temperature
    units: samples
    field: { at: 0xF4, bits: "7:5" }
    default: 1
    values: *factors
    # The other two need it, so skipping it leaves no reading at all.
  - id: humidity_oversampling
    attribute: oversampling
    channel: humidity
    units: samples
    field: { at: 0xF2, bits: "2:0" }
    default: 1
    values: *factors
  - id: standby
    attribute: standby_time
    units: millisecond
    field: { at: 0xF5, bits: "7:5" }
    default: 125
    values: { 0.5: 0, 10: 6, 20: 7, 62.5: 1, 125: 2, 250: 3, 500: 4, 1000: 5 }
  - id: filter
    attribute: filter
    units: unitless
    description: The coefficient of the IIR filter
    field: { at: 0xF5, bits: "4:2" }
    default: off
    values: { off: 0, 2: 1, 4: 2, 8: 3, 16: 4 }

device:
  i2c: { addresses: [0x76, 0x77] }
  spi: { mode: 3 }
  registers:
    {
      CALIB00: 0x88,
      ID: 0xD0,
      RESET: 0xE0,
      CALIB26: 0xE1,
      CTRL_HUM: 0xF2,
      STATUS: 0xF3,
      CTRL_MEAS: 0xF4,
      CONFIG: 0xF5,
      PRESS_MSB: 0xF7,
    }
  power_up_ms: 2
  identity: { at: 0xD0, equals: 0x60 }
  reset:
    - { write: { at: 0xE0 }, value: 0xB6 }
    - { wait_ms: 2 }
    - { poll: { at: 0xF3, bits: 0 }, until: 0 }
  # It takes settings while asleep. 0xF4 is then written last, which also makes a change to 0xF2 apply.
  before_change:
    - { write: { at: 0xF4, bits: "1:0" }, value: 0 }
    - &idle { poll: { at: 0xF3, bits: 3 }, until: 0, timeout_ms: 150 } # It first ends a running measurement.
  conversion_ms: &conversion 2.4 + 2.3 * (pressure_oversampling + temperature_oversampling + humidity_oversampling)
  one_shot: mode == "forced"
  measure:
    - { write: { at: 0xF4, bits: "1:0" }, value: 1 }
    - { wait_ms: *conversion }
    - *idle
  calibration:
    T1: { at: 0x88, type: u16le }
    T2: { at: 0x8A, type: s16le }
    T3: { at: 0x8C, type: s16le }
    P1: { at: 0x8E, type: u16le }
    P2: { at: 0x90, type: s16le }
    P3: { at: 0x92, type: s16le }
    P4: { at: 0x94, type: s16le }
    P5: { at: 0x96, type: s16le }
    P6: { at: 0x98, type: s16le }
    P7: { at: 0x9A, type: s16le }
    P8: { at: 0x9C, type: s16le }
    P9: { at: 0x9E, type: s16le }
    H1: { at: 0xA1 }
    H2: { at: 0xE1, type: s16le }
    H3: { at: 0xE3 }
    H4: [{ at: 0xE4, type: s8 }, { at: 0xE5, bits: "3:0" }]
    H5: [{ at: 0xE6, type: s8 }, { at: 0xE5, bits: "7:4" }]
    H6: { at: 0xE7, type: s8 }
  formulas:
    d: temperature.raw / 2**14 - T1 / 2**10
    fine: 'temperature_oversampling == "skip" ? nan : T2 * d + T3 * d * d / 64'
    a: trunc(fine) / 2 - 64000
    B: P6 * a * a / 2**17 + P5 * a / 2 + P4 * 2**16
    S: P1 * (1 + P2 * a / 2**34 + P3 * a * a / 2**53)
    q: 6250 * (2**20 - pressure.raw - B / 2**12) / S
    pascals: q + (P9 * q * q / 2**31 + P8 * q / 2**15 + P7) / 16
    u: trunc(fine) - 76800
    y: (humidity.raw - 64 * H4 - H5 * u / 2**14) * (H2 / 2**16) * (1 + H6 * u * (1 + H3 * u / 2**26) / 2**26)
