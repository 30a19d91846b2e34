deps: [sensorloom/all.yaml]
compatible: { org: Bosch, part: BMP390 }
description: Pressure and temperature sensor. The driver also serves the BMP388
supported-buses: [i2c, spi]

channels:
  pressure:
    - id: pressure
      read: { at: 0x04, type: u24le }
      units: hectopascal
      value: clamp(pascals, 30000, 125000) / 100
      rate: &rate 'mode == "sleep" ? 0 : odr'
      ready: { at: 0x03, bits: 5 }
      # Each of these is also an ordinary count, so only both together mean that it has not measured.
      no_value: &none pressure.raw == 0x800000 && temperature.raw == 0x800000
  ambient_temperature:
    - id: temperature
      read: { at: 0x07, type: u24le }
      units: celsius
      value: T
      rate: *rate
      ready: { at: 0x03, bits: 6 }
      no_value: *none

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    field: { at: 0x1D, bits: "4:0" }
    default: 12.5
    values:
      {
        0.0030517578125: 16,
        0.006103515625: 15,
        0.01220703125: 14,
        0.0244140625: 13,
        0.048828125: 12,
        0.09765625: 11,
        0.1953125: 10,
        0.390625: 9,
        0.78125: 8,
        1.5625: 7,
        3.125: 6,
        6.25: 5,
        12.5: 4,
        25: 3,
        50: 2,
        100: 1,
        200: 0,
      }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x1B, bits: "5:4" }
    default: normal
    values: { sleep: 0, forced: { code: 1, also: [2] }, normal: 3 }
  - id: pressure_oversampling
    attribute: oversampling
    channel: pressure
    units: samples
    field: { at: 0x1C, bits: "2:0" }
    default: 4
    values: &factors { 1: 0, 2: 1, 4: 2, 8: 3, 16: 4, 32: 5 }
  - id: temperature_oversampling
    attribute: oversampling
    channel: ambient_temperature
    units: samples
    field: { at: 0x1C, bits: "5:3" }
    default: 1
    values: *factors
  - id: filter
    attribute: filter
    units: unitless
    description: The coefficient of the IIR filter
    field: { at: 0x1F, bits: "3:1" }
    default: off
    values: { off: 0, 1: 1, 3: 2, 7: 3, 15: 4, 31: 5, 63: 6, 127: 7 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x76, 0x77] }
  spi: { mode: 0, dummy_bytes: 1 }
  registers:
    CHIP_ID: 0x00
    STATUS: 0x03
    DATA_0: 0x04
    INT_CTRL: 0x19
    PWR_CTRL: 0x1B
    OSR: 0x1C
    ODR: 0x1D
    CONFIG: 0x1F
    NVM_PAR_T1: 0x31
    CMD: 0x7E
  power_up_ms: 2
  identity: { at: 0x00, one_of: [0x60, 0x50] }
  reset:
    - { poll: { at: 0x03, bits: 4 }, until: 1 }
    - { write: { at: 0x7E }, value: 0xB6 }
    - { wait_ms: 2 }
  # It changes mode only from sleep, and falls asleep only when the measurement under way has ended.
  before_change:
    - { write: { at: 0x1B, bits: "5:4" }, value: 0 }
    - { wait_ms: longest_ms }
    - { poll: { at: 0x1B, bits: "5:4" }, until: 0, timeout_ms: 160 }
  computed:
    - { field: { at: 0x1B, bits: "1:0" }, value: 3 } # Pressure and temperature on.
  conversion_ms: longest_ms
  one_shot: mode == "forced"
  measure:
    - { write: { at: 0x1B, bits: "5:4" }, value: 1 }
    - { wait_ms: longest_ms }
    - { poll: { at: 0x03, bits: "6:5" }, until: 3 }
  constraints:
    - require: mode != "normal" || typical_ms * odr <= 1000
      because: in normal mode a measurement must fit in one period; lower odr or the oversampling
  calibration:
    T1: { at: 0x31, type: u16le }
    T2: { at: 0x33, type: u16le }
    T3: { at: 0x35, type: s8 }
    P1: { at: 0x36, type: s16le }
    P2: { at: 0x38, type: s16le }
    P3: { at: 0x3A, type: s8 }
    P4: { at: 0x3B, type: s8 }
    P5: { at: 0x3C, type: u16le }
    P6: { at: 0x3E, type: u16le }
    P7: { at: 0x40, type: s8 }
    P8: { at: 0x41, type: s8 }
    P9: { at: 0x42, type: s16le }
    P10: { at: 0x44, type: s8 }
    P11: { at: 0x45, type: s8 }
  typical:
    {
      T1: 27427,
      T2: 18776,
      T3: -10,
      P1: -164,
      P2: -2866,
      P3: 35,
      P4: 1,
      P5: 25578,
      P6: 31086,
      P7: -13,
      P8: -10,
      P9: 17322,
      P10: 18,
      P11: -60,
      pressure: 7184279,
      temperature: 8500000,
    }
  formulas:
    typical_ms: 0.789 + 2.02 * (pressure_oversampling + temperature_oversampling)
    longest_ms: 1.19 * typical_ms
    d: temperature.raw - 256 * T1
    T: clamp(d * T2 / 2**30 + d**2 * T3 / 2**48, -40, 85)
    A: 8 * P5 + P6 * T / 2**6 + P7 * T**2 / 2**8 + P8 * T**3 / 2**15
    B: (P1 - 2**14) / 2**20 + (P2 - 2**14) * T / 2**29 + P3 * T**2 / 2**32 + P4 * T**3 / 2**37
    p: pressure.raw
    pascals: A + B * p + (P9 + P10 * T) * p**2 / 2**48 + P11 * p**3 / 2**65
  pins:
    int: { routes: { data_ready: { at: 0x19, bits: 6 } } }
