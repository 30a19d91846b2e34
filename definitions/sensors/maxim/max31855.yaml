deps: [sensorloom/all.yaml]
compatible: { org: Maxim, part: MAX31855 }
description: Thermocouple converter
supported-buses: [spi]

channels:
  object_temperature:
    - id: temperature
      name: thermocouple
      read: { reply: sample, type: s32be, bits: "31:18" }
      value: raw / 4
      no_value: fault == 1 || reserved != 0
  die_temperature:
    - id: coldJunction
      name: cold junction
      read: { reply: sample, type: s32be, bits: "15:4" }
      units: celsius
      value: raw / 16
      no_value: reserved != 0

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    description: How often it is read. A conversion takes up to 100 ms, and a read may restart it.
    default: 4
    values: [0.1, 0.2, 0.5, 1, 2, 4, 5, 10]

device:
  spi: { mode: 0 }
  power_up_ms: 200
  identity:
    - { reply: sample, type: u32be, bits: 17, equals: 0 }
    - { reply: sample, type: u32be, bits: 3, equals: 0 }
  conversion_ms: 100
  replies:
    sample: [{ receive: 4 }]
  counts:
    fault: { reply: sample, type: u32be, bits: 16 } # The thermocouple is open or shorted.
    # These are always 0, unless no chip answered.
    reserved: [{ reply: sample, type: u32be, bits: 17 }, { reply: sample, type: u32be, bits: 3 }]
  typical: { temperature: 100, coldJunction: 400 } # 25 °C.
