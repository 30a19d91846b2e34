# An invented part, with every feature of the format that no built-in part uses.
deps: [sensorloom/all.yaml]
compatible: { part: odd-1 }
description: "Text that must stay text: */ \\"
supported-buses: [i2c, spi]
channels:
  voltage:
    - id: level
      read: { at: 2, type: s32le, bits: "27:3" }
      units: millivolt
      value: offset - raw * gain.lsb
      ready: { at: 0, type: u16be, bits: 15 }
    - id: shaped
      read: [{ at: 3, type: u16be, bits: "12:4" }, { at: 4, bits: 0 }]
      value: "!(raw > 0x80 && threshold) ? -sqrt(abs(half)) : min(floor(-half / 3), max(trunc(half), 0b11)) + (raw >= 9)"
  ambient_temperature:
    - { id: heat, read: { at: 5, type: u32be }, units: fahrenheit, value: -raw / 2**24 }
attributes:
  - id: gain
    attribute: gain
    units: unitless
    field: { at: 1, type: u16be, bits: "9:7" }
    default: push-pull
    values: { push-pull: { code: 5, lsb: 0.125 }, -0.5: { code: 2, lsb: -3 } }
  - {
      id: threshold,
      attribute: upper_threshold,
      units: samples,
      field: { at: 6, type: u32le },
      default: 9,
      min: 0,
      max: 65535,
    }
  - { id: offset, attribute: offset, units: millivolt, default: 0, values: { 0: 0, -7: 300 } }
  - {
      id: odr,
      attribute: sample_rate,
      units: kilohertz,
      field: { at: 1, type: u16be, bits: 0 },
      default: 1,
      values: { off: 0, 1: 1 },
    }
  - {
      id: trim,
      attribute: offset,
      units: unitless,
      field: { at: 7, bits: "5:1" },
      default: -1,
      min: -16,
      max: 15,
    }
  - {
      id: fifo_mode,
      attribute: fifo_mode,
      units: unitless,
      field: { at: 7, bits: 6 },
      default: off,
      values: { off: 0, continuous: 1 },
    }
device:
  fifo:
    mode: fifo_mode
    off: off
    level: { at: 8, bits: "5:0" }
    word: { at: 9, length: 4 }
    words: [{ sources: { heat: { at: 9, type: u32be } } }]
  i2c: { addresses: [0x40] }
  spi: { write_bit: 6, dummy_bytes: 2 }
  addressing: registers
  quirks: { read_twice: true }
  identity: { at: 0x3E, equals: [0x54, 0x49] }
  reset:
    - { write: { at: 1, type: u16be, bits: 15 }, value: 1 }
    - { poll: { at: 1, type: u16be, bits: 15 }, until: 0, timeout_ms: 3 }
  formulas:
    half: shaped.raw / 2 - 100
