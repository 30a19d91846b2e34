deps: [sensorloom/all.yaml]
compatible: { org: Microchip, part: MCP9808 }
description: Temperature sensor
supported-buses: [i2c]

channels:
  ambient_temperature:
    - id: temperature
      read: { at: 0x05, type: s16be, bits: "12:0" }
      units: celsius
      value: raw / 16
      no_value: raw == -1 && alerts == 7 # Every bit is set when nothing drives the bus.
      rate: 'mode == "continuous" ? 1000 / resolution.typical_ms : 0'

attributes:
  - id: resolution
    attribute: resolution
    units: celsius
    description: The step between two values
    field: { at: 0x08, bits: "1:0" }
    default: 0.0625
    values:
      0.5: { code: 0, typical_ms: 30 }
      0.25: { code: 1, typical_ms: 65 }
      0.125: { code: 2, typical_ms: 130 }
      0.0625: { code: 3, typical_ms: 250 }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x01, type: u16be, bits: 8 }
    default: continuous
    values: { continuous: 0, shutdown: 1 }

device:
  i2c: { addresses: [0x18, 0x19, 0x1A, 0x1B, 0x1C, 0x1D, 0x1E, 0x1F] }
  addressing: registers
  registers:
    { CONFIG: 0x01, T_UPPER: 0x02, T_A: 0x05, MANUFACTURER_ID: 0x06, DEVICE_ID: 0x07, RESOLUTION: 0x08 }
  identity:
    - { at: 0x06, type: u16be, equals: 0x0054 }
    - { at: 0x07, type: u16be, bits: "15:8", equals: 0x04 } # The low byte is the revision.
  reset:
    - { write: { at: 0x01, type: u16be }, value: 0 } # It has no reset command.
  init:
    - { write: { at: 0x02, type: u16be }, value: 0x07D0, stays: true } # 125 °C, for an alert that is not used.
  before_change:
    - { write: { at: 0x01, type: u16be, bits: 8 }, value: 1 } # So that a conversion starts with the change.
  conversion_ms: 1.2 * resolution.typical_ms
  counts:
    alerts: { at: 0x05, type: u16be, bits: "15:13" }
