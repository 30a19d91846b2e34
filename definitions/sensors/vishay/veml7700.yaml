deps: [sensorloom/all.yaml]
compatible: { org: Vishay, part: VEML7700 }
description: Ambient light sensor
supported-buses: [i2c]

channels:
  illuminance:
    - id: illuminance
      description: Visible light per area, without Vishay's correction for more than 1000 lx
      read: { at: 0x04, type: u16le }
      value: raw * lux_per_count
      no_value: raw == 65535 # Saturated.
      range: 65535 * lux_per_count
      rate: 'mode == "shutdown" ? 0 : 1000 / period_ms'

attributes:
  - id: gain
    attribute: gain
    units: unitless
    description: Amplification before conversion. Gains 1 and 2 are linear only below 100 lx
    field: { at: 0x00, type: u16le, bits: "12:11" }
    default: 0.125
    values: { 0.125: 2, 0.25: 3, 1: 0, 2: 1 }
  - id: integration
    attribute: integration_time
    units: millisecond
    field: { at: 0x00, type: u16le, bits: "9:6" }
    default: 100
    values: { 25: 12, 50: 8, 100: 0, 200: 1, 400: 2, 800: 3 }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x00, type: u16le, bits: 0 }
    default: continuous
    values: { continuous: 0, shutdown: 1 }
  - id: standby
    attribute: standby_time
    units: millisecond
    field: { at: 0x03, type: u16le, bits: "2:0" }
    default: off
    values: { off: { code: 0, also: [2, 4, 6] }, 500: 1, 1000: 3, 2000: 5, 4000: 7 }

device:
  i2c: { addresses: [0x10] }
  addressing: registers
  registers: { ALS_CONF: 0x00, POWER_SAVING: 0x03, ALS: 0x04, ID: 0x07 }
  identity: { at: 0x07, type: u16le, bits: "7:0", equals: 0x81 } # The high byte depends on the address option.
  reset:
    # It has no reset command, so these are its power-on values.
    - { write: { at: 0x00, type: u16le }, value: 1 }
    - { write: { at: 0x03, type: u16le }, value: 0 }
  before_change:
    - { write: { at: 0x00, type: u16le, bits: 0 }, value: 1 } # An integration under way would keep its old scale.
  conversion_ms: 2.5 + period_ms
  formulas:
    lux_per_count: 6.72 / (gain * integration)
    period_ms: 1.3 * (integration + standby) # Its clock may be 30% slow.
