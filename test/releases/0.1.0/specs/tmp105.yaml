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
  reset:
    # Its reset command is a general call, which other parts on the bus would obey too.
    - { write: { at: 0x01 }, value: 0 }
  after_change:
    - { wait_ms: 300 } # One conversion, as it has no ready flag.
