deps: [sensorloom/all.yaml]
compatible: { org: Bosch, part: BME680 }
description: Temperature, pressure, humidity and gas sensor
supported-buses: [i2c, spi]

channels:
  ambient_temperature:
    - id: temperature
      read: { at: 0x22, type: u24be, bits: "23:4" }
      units: celsius
      value: fine / 5120
      rate: &rate 1000 / max(1000 / odr, conversion)
      # Each of these is also an ordinary count, so only all three together mean that it has not measured.
      no_value: >-
        temperature_oversampling == "skip" ||
        (pressure.raw == 0x80000 && temperature.raw == 0x80000 && humidity.raw == 0x8000)
  pressure:
    - id: pressure
      read: { at: 0x1F, type: u24be, bits: "23:4" }
      units: hectopascal
      value: "S == 0 ? nan : pascals / 100"
      rate: *rate
      no_value: >-
        pressure_oversampling == "skip" || temperature_oversampling == "skip" ||
        (pressure.raw == 0x80000 && temperature.raw == 0x80000 && humidity.raw == 0x8000)
  humidity:
    - id: humidity
      read: { at: 0x25, type: u16be }
      value: clamp(y + (H6 / 2**14 + H7 * T / 2**21) * y**2, 0, 100)
      rate: *rate
      no_value: >-
        humidity_oversampling == "skip" || temperature_oversampling == "skip" ||
        (pressure.raw == 0x80000 && temperature.raw == 0x80000 && humidity.raw == 0x8000)
  resistance:
    - id: gasResistance
      name: gas resistance
      description: The resistance of the heated plate, which falls as volatile compounds rise
      read: { at: 0x2A, type: u16be, bits: "15:6" }
      value: 8000000 / (2**gas_range * K2[gas_range] * (1 + (raw - 512) / (K1[gas_range] * (1340 + 5 * E))))
      rate: *rate
      no_value: gas == "off" || gas_valid == 0 || heater_stable == 0

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    description: How often it is asked to measure, unless a measurement takes longer
    default: 1
    values: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50]
  - id: temperature_oversampling
    attribute: oversampling
    channel: ambient_temperature
    units: samples
    field: { at: 0x74, bits: "7:5" }
    default: 2
    values: &factors { skip: 0, 1: 1, 2: 2, 4: 3, 8: 4, 16: { code: 5, also: [6, 7] } }
  - id: pressure_oversampling
    attribute: oversampling
    channel: pressure
    units: samples
    field: { at: 0x74, bits: "4:2" }
    default: 4
    values: *factors
  - id: humidity_oversampling
    attribute: oversampling
    channel: humidity
    units: samples
    field: { at: 0x72, bits: "2:0" }
    default: 1
    values: *factors
  - id: filter
    attribute: filter
    units: unitless
    description: The coefficient of the IIR filter
    field: { at: 0x75, bits: "4:2" }
    default: off
    values: { off: 0, 1: 1, 3: 2, 7: 3, 15: 4, 31: 5, 63: 6, 127: 7 }
  - id: gas
    attribute: mode
    channel: resistance
    units: unitless
    description: Whether each measurement heats the plate and measures its resistance
    field: { at: 0x71, bits: 4 }
    default: on
    values: { off: 0, on: 1 }
  - id: heater_temperature
    attribute: heater
    channel: resistance
    units: celsius
    description: The temperature to which the plate is heated
    default: 300
    min: 200
    max: 400
  - id: heater_time
    attribute: heater
    channel: resistance
    units: millisecond
    description: How long the plate is heated. It needs 20 to 30 ms to get hot.
    default: 100
    min: 20
    max: 4032
  - id: air_temperature
    attribute: compensation
    channel: resistance
    units: celsius
    description: Roughly the temperature of the air, from which the heater's power is worked out
    default: 25
    min: -40
    max: 85

device:
  i2c: { addresses: [0x76, 0x77] }
  spi: { mode: 0, page: { at: 0x73, lower: 0x10, upper: 0x00 } }
  registers:
    {
      RES_HEAT_VAL: 0x00,
      RES_HEAT_RANGE: 0x02,
      RANGE_SW_ERR: 0x04,
      MEAS_STATUS_0: 0x1D,
      PRESS_MSB: 0x1F,
      GAS_R_MSB: 0x2A,
      RES_HEAT_0: 0x5A,
      GAS_WAIT_0: 0x64,
      CTRL_GAS_1: 0x71,
      CTRL_HUM: 0x72,
      STATUS: 0x73,
      CTRL_MEAS: 0x74,
      CONFIG: 0x75,
      COEFF_1: 0x8A,
      CHIP_ID: 0xD0,
      RESET: 0xE0,
      COEFF_2: 0xE1,
      VARIANT_ID: 0xF0,
    }
  power_up_ms: 10
  identity:
    - { at: 0xD0, equals: 0x61 }
    - { at: 0xF0, equals: 0 } # A BME688 has 1 here, and other gas registers.
  reset:
    - { write: { at: 0xE0 }, value: 0xB6 }
    - { wait_ms: 10 }
  before_change:
    - { write: { at: 0x74, bits: "1:0" }, value: 0 } # It takes settings while asleep.
    - &idle { poll: { at: 0x1D, bits: 5 }, until: 0, every_ms: 2, timeout_ms: 100 }
  computed:
    - { field: { at: 0x5A }, value: trunc(3.4 * (4 * u / ((4 + N) * (1 + 0.002 * V)) - 25)) }
    # Bits 7:6 multiply the milliseconds in bits 5:0 by 1, 4, 16 or 64.
    - field: { at: 0x64 }
      value: >-
        heater_time < 64 ? heater_time : heater_time < 256 ? 0x40 + floor(heater_time / 4) :
        heater_time < 1024 ? 0x80 + floor(heater_time / 16) : 0xC0 + floor(heater_time / 64)
  measure:
    - { write: { at: 0x74, bits: "1:0" }, value: 1 }
    - { wait_ms: conversion }
    # "New data" stays set from the measurement before, so "measuring" must clear too.
    - *idle
    - { poll: { at: 0x1D, bits: 7 }, until: 1, every_ms: 2 }
  reads: [{ at: 0x1F, length: 13 }]
  counts:
    gas_range: { at: 0x2B, bits: "3:0" }
    heater_stable: { at: 0x2B, bits: 4 }
    gas_valid: { at: 0x2B, bits: 5 }
  calibration:
    T1: { at: 0xE9, type: u16le }
    T2: { at: 0x8A, type: s16le }
    T3: { at: 0x8C, type: s8 }
    P1: { at: 0x8E, type: u16le }
    P2: { at: 0x90, type: s16le }
    P3: { at: 0x92, type: s8 }
    P4: { at: 0x94, type: s16le }
    P5: { at: 0x96, type: s16le }
    P6: { at: 0x99, type: s8 }
    P7: { at: 0x98, type: s8 }
    P8: { at: 0x9C, type: s16le }
    P9: { at: 0x9E, type: s16le }
    P10: { at: 0xA0 }
    H1: [{ at: 0xE3 }, { at: 0xE2, bits: "3:0" }]
    H2: [{ at: 0xE1 }, { at: 0xE2, bits: "7:4" }]
    H3: { at: 0xE4, type: s8 }
    H4: { at: 0xE5, type: s8 }
    H5: { at: 0xE6, type: s8 }
    H6: { at: 0xE7 }
    H7: { at: 0xE8, type: s8 }
    G1: { at: 0xED, type: s8 }
    G2: { at: 0xEB, type: s16le }
    G3: { at: 0xEE, type: s8 }
    V: { at: 0x00, type: s8 }
    N: { at: 0x02, bits: "5:4" }
    E: { at: 0x04, type: s8, bits: "7:4" }
  # These are made up, with typical magnitudes.
  typical:
    {
      T1: 26136,
      T2: 26591,
      T3: 3,
      P1: 36266,
      P2: -10371,
      P3: 88,
      P4: 7046,
      P5: -114,
      P6: 30,
      P7: 38,
      P8: -3177,
      P9: -2379,
      P10: 30,
      H1: 763,
      H2: 1021,
      H3: 0,
      H4: 45,
      H5: 20,
      H6: 120,
      H7: -100,
      G1: -30,
      G2: -11942,
      G3: 18,
      V: 44,
      N: 1,
      E: -2,
      temperature: 495000,
      pressure: 350000,
      humidity: 20500,
      gasResistance: 600,
      gas_range: 6,
      heater_stable: 1,
      gas_valid: 1,
    }
  tables:
    K1: [1, 1, 1, 1, 1, 0.99, 1, 0.992, 1, 1, 0.998, 0.995, 1, 0.99, 1, 1]
    K2: [1, 1, 1, 1, 1.001, 1.007, 1, 0.992, 0.999, 1, 1, 1, 1, 1, 1, 1]
  formulas:
    conversion: >-
      5.293 + 1.963 * (temperature_oversampling + pressure_oversampling + humidity_oversampling) +
      (gas == "on" ? heater_time : 0)
    u: (G1 / 16 + 49) * (1 + heater_temperature * (0.00235 + 0.0005 * G2 / 2**15)) + G3 * air_temperature / 2**10
    d: temperature.raw / 2**14 - T1 / 2**10
    fine: T2 * d + T3 * d**2 / 4
    T: fine / 5120
    a: fine / 2 - 64000
    B: P6 * a**2 / 2**19 + P5 * a / 2 + P4 * 2**16
    S: P1 * (1 + P2 * a / 2**34 + P3 * a**2 / 2**48)
    q: 6250 * (2**20 - pressure.raw - B / 2**12) / S
    pascals: q + (P9 * q**2 / 2**31 + P8 * q / 2**15 + P10 * q**3 / 2**41 + 128 * P7) / 16
    y: (humidity.raw - 16 * H1 - H3 * T / 2) * (H2 / 2**18) * (1 + H4 * T / 2**14 + H5 * T**2 / 2**20)
