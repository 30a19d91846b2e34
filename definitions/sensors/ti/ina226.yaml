deps: [sensorloom/all.yaml]
compatible: { org: TexasInstruments, part: INA226 }
description: Monitor of a supply's voltage, current and power
supported-buses: [i2c]

channels:
  voltage:
    - id: voltage
      description: The voltage of the bus
      read: { at: 0x02, type: u16be, bits: "14:0" }
      value: raw * 0.00125
      range: 36
      rate: &rate 'mode == "shutdown" ? 0 : 1000 / period_ms'
      ready: &ready { at: 0x06, type: u16be, bits: 3 }
  current:
    - id: current
      read: { at: 0x04, type: s16be }
      value: raw * amperes_per_count
      # Both read 0 while the calibration register does, as after a loss of power.
      no_value: &none stored_calibration == 0 || overflow || current.raw == 32767 || current.raw == -32768
      rate: *rate
      ready: *ready
  power:
    - id: power
      description: Electric power, whichever way the current flows
      read: { at: 0x03, type: u16be }
      value: raw * 25 * amperes_per_count
      no_value: *none
      rate: *rate
      ready: *ready

attributes:
  - { id: shunt, attribute: shunt_resistance, units: ohm, default: 0.1, min: 0.00001, max: 1000, real: true }
  - id: max_current
    attribute: range
    channel: current
    units: ampere
    default: 0.8
    min: 0.00001
    max: 8192
    real: true
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x00, type: u16be, bits: "2:0" }
    default: continuous
    values: { shutdown: { code: 0, also: [4] }, single: 3, continuous: 7 }
  - id: averaging
    attribute: oversampling
    units: samples
    field: { at: 0x00, type: u16be, bits: "11:9" }
    default: 16
    values: { 1: 0, 4: 1, 16: 2, 64: 3, 128: 4, 256: 5, 512: 6, 1024: 7 }
  - id: voltage_time
    attribute: conversion_time
    channel: voltage
    units: microsecond
    field: { at: 0x00, type: u16be, bits: "8:6" }
    default: 1100
    values: &times { 140: 0, 204: 1, 332: 2, 588: 3, 1100: 4, 2116: 5, 4156: 6, 8244: 7 }
  - id: current_time
    attribute: conversion_time
    channel: current
    units: microsecond
    field: { at: 0x00, type: u16be, bits: "5:3" }
    default: 1100
    values: *times

triggers: [data_ready]

device:
  i2c:
    addresses:
      [0x40, 0x41, 0x42, 0x43, 0x44, 0x45, 0x46, 0x47, 0x48, 0x49, 0x4A, 0x4B, 0x4C, 0x4D, 0x4E, 0x4F]
  addressing: registers
  registers:
    CONFIGURATION: 0x00
    BUS_VOLTAGE: 0x02
    POWER: 0x03
    CURRENT: 0x04
    CALIBRATION: 0x05
    MASK_ENABLE: 0x06
    MANUFACTURER_ID: 0xFE
    DIE_ID: 0xFF
  identity:
    - { at: 0xFE, type: u16be, equals: 0x5449 }
    - { at: 0xFF, type: u16be, bits: "15:4", equals: 0x226 } # The other bits are the revision.
  reset:
    - { write: { at: 0x00, type: u16be }, value: 0x8000 }
    - { wait_ms: 1 }
  before_change:
    - { write: { at: 0x00, type: u16be, bits: "2:0" }, value: 0 } # So that a conversion starts with the change.
  computed:
    - { field: { at: 0x05, type: u16be }, value: calibration }
  conversion_ms: 1.1 * period_ms
  one_shot: mode == "single"
  measure:
    - { write: { at: 0x00, type: u16be, bits: "2:0" }, value: 3 }
    - { wait_ms: period_ms }
    - { poll: *ready, until: 1, timeout_ms: 10 + 0.1 * period_ms }
  counts:
    overflow: { at: 0x06, type: u16be, bits: 2 }
    stored_calibration: { at: 0x05, type: u16be, bits: "14:0" }
  # Reading 0x06 clears the ready flag, so it comes first.
  reads:
    [
      { at: 0x06, length: 2 },
      { at: 0x02, length: 2 },
      { at: 0x03, length: 2 },
      { at: 0x04, length: 2 },
      { at: 0x05, length: 2 },
    ]
  constraints:
    - require: calibration >= 2047 && calibration <= 32767
      because: max_current times shunt must be above 5.12 mV, and at most 81.92 mV
  formulas:
    period_ms: averaging * (voltage_time + current_time) / 1000
    # The 0.01 keeps a rounding error from taking a whole number down by one.
    calibration: floor(0.00512 * 32768 / (max_current * shunt) + 0.01)
    amperes_per_count: 0.00512 / (calibration * shunt)
  pins:
    alert: { routes: { data_ready: { at: 0x06, type: u16be, bits: 10 } } }
