deps: [sensorloom/all.yaml]
compatible: { org: TexasInstruments, part: ADS1115 }
description: Analogue-to-digital converter with four inputs
supported-buses: [i2c]

channels:
  voltage:
    - &input
      name: input 0
      id: voltage0
      read: { reply: input0, type: s16be }
      value: raw * voltage_fs / 32768
      rate: conversion_rate / 5 # Four conversions, with time for a slow clock and for the bus.
    - { <<: *input, name: input 1, id: voltage1, read: { reply: input1, type: s16be } }
    - { <<: *input, name: input 2, id: voltage2, read: { reply: input2, type: s16be } }
    - { <<: *input, name: input 3, id: voltage3, read: { reply: input3, type: s16be } }

attributes:
  - id: conversion_rate
    attribute: sample_rate
    units: frequency
    description: Conversions a second. A sample of all four inputs comes at a fifth of this rate
    field: { at: 0x01, type: u16be, bits: "7:5" }
    default: 128
    values: { 8: 0, 16: 1, 32: 2, 64: 3, 128: 4, 250: 5, 475: 6, 860: 7 }
  - id: voltage_fs
    attribute: range
    channel: voltage
    units: volt
    field: { at: 0x01, type: u16be, bits: "11:9" }
    default: 4.096
    values: { 0.256: { code: 5, also: [6, 7] }, 0.512: 4, 1.024: 3, 2.048: 2, 4.096: 1, 6.144: 0 }
  - id: inputs
    attribute: mode
    units: unitless
    description: With differential, the four sources are the inputs 0 less 1, 0 less 3, 1 less 3, and 2 less 3
    field: { at: 0x01, type: u16be, bits: 14 }
    default: single_ended
    values: { differential: 0, single_ended: 1 }

device:
  i2c: { addresses: [0x48, 0x49, 0x4A, 0x4B] }
  addressing: registers
  registers: { CONVERSION: 0x00, CONFIG: 0x01, LO_THRESH: 0x02 }
  power_up_ms: 1
  identity: { at: 0x01, type: u16be } # It has none, so it only has to answer.
  reset:
    # Its reset command is a general call, which other parts on the bus would obey too.
    - { write: &config { at: 0x01, type: u16be }, value: 0x0583 }
  init:
    - { write: { at: 0x02, type: u16be }, value: 0, stays: true } # For a comparator that is not used.
  computed:
    - { field: &idle_bit { at: 0x01, type: u16be, bits: 15 }, value: 0 } # Writing back a 1 would start it.
  # A start during a conversion is lost, and the result would be that of another input.
  measure:
    - &idle { poll: *idle_bit, until: 1, timeout_ms: 150 }
  replies:
    input0:
      [
        { write: *config, value: start },
        &wait { wait_ms: 1000 / conversion_rate },
        *idle,
        &result { read: { at: 0x00, length: 2 } },
      ]
    input1: [{ write: *config, value: start + 0x1000 }, *wait, *idle, *result]
    input2: [{ write: *config, value: start + 0x2000 }, *wait, *idle, *result]
    input3: [{ write: *config, value: start + 0x3000 }, *wait, *idle, *result]
  formulas:
    # One conversion of input 0, with the comparator off.
    start: 0x8103 + 0x4000 * inputs.code + 0x200 * voltage_fs.code + 0x20 * conversion_rate.code
