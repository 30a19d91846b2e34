deps: [sensorloom/all.yaml]
compatible: { org: TexasInstruments, part: TMP105 }
description: Temperature sensor
supported-buses: [i2c]

channels:
  ambient_temperature:
    # Left-justified, so one scale serves every resolution.
    - id: temperature
      read: { at: 0x00, type: s16be, bits: "15:4" }
      units: celsius
      value: raw / 16
      rate: 'mode == "continuous" ? 1000 / resolution.conversion_ms : 0'

attributes:
  - id: resolution
    attribute: resolution
    units: bits
    field: { at: 0x01, bits: "6:5" }
    default: 12
    values:
      9: { code: 0, conversion_ms: 38 }
      10: { code: 1, conversion_ms: 75 }
      11: { code: 2, conversion_ms: 150 }
      12: { code: 3, conversion_ms: 300 }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x01, bits: 0 }
    default: continuous
    values: { continuous: 0, shutdown: 1 }

device:
  i2c: { addresses: [0x48, 0x49] }
  addressing: registers
  registers: { TEMPERATURE: 0x00, CONFIGURATION: 0x01, T_LOW: 0x02 }
  reset:
    # Its reset command is a general call, which other parts on the bus would obey too.
    - { write: { at: 0x01 }, value: 0 }
  after_change:
    # With 9 bits its settings are those of power-on, so the low limit is raised by one step to tell the two apart.
    - { write: { at: 0x02, type: u16be }, value: 0x4B10, stays: true, when: resolution == 9 }
  conversion_ms: resolution.conversion_ms
