deps: [sensorloom/all.yaml]
compatible: { org: ROHM, part: BH1750 }
description: Ambient light sensor
supported-buses: [i2c]

channels:
  illuminance:
    - id: illuminance
      read: { reply: count, type: u16be }
      value: raw * (69 / 1.2) / measurement_time / resolution.k
      no_value: raw == 0xFFFF # Saturated.
      rate: 1000 / max(1000 / odr, conversion)

attributes:
  - id: mode
    attribute: mode
    units: unitless
    default: once
    values: { continuous: 0x10, once: 0x20 }
  - id: odr
    attribute: sample_rate
    units: frequency
    description: How often it is read, unless a measurement takes longer
    default: 1
    values: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 40]
  - id: resolution
    attribute: resolution
    units: lux
    description: The smallest step, at a measurement time of 69
    default: 1
    values:
      0.5: { code: 1, ms: 180, k: 2 }
      1: { code: 0, ms: 180, k: 1 }
      4: { code: 3, ms: 24, k: 1 }
  - id: measurement_time
    attribute: integration_time
    units: unitless
    description: The datasheet's MT. Time and sensitivity grow in step with it.
    default: 69
    min: 31
    max: 254

device:
  i2c: { addresses: [0x23, 0x5C] }
  before_change:
    - { send: 0x00 } # Power down.
  after_change:
    - &time_high { send: 0x40 + floor(measurement_time / 32) }
    - &time_low { send: 0x60 + measurement_time - 32 * floor(measurement_time / 32) }
    - { send: mode.code + resolution.code, when: mode == "continuous" }
  conversion_ms: conversion
  one_shot: mode == "once"
  # After a loss of power it gives 0, as it does in the dark, so both modes send the settings again.
  measure: &measure
    - *time_high
    - *time_low
    - { send: mode.code + resolution.code }
    - { wait_ms: conversion }
  keep_alive: *measure
  replies:
    count: [{ receive: 2 }]
  formulas:
    conversion: resolution.ms * measurement_time / 69
  typical: { illuminance: 384 } # 320 lx.
