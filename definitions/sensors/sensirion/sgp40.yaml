deps: [sensorloom/all.yaml]
compatible: { org: Sensirion, part: SGP40 }
description: Sensor of volatile organic compounds
supported-buses: [i2c]

channels:
  gas_signal:
    - id: voc
      name: volatile organic compounds
      description: Follows the logarithm of a resistance. It is not the VOC index.
      read: { byte: 0, type: u16be }

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    description: How often it is asked to measure. Sensirion's VOC index expects 1 Hz.
    default: 1
    values: [0.1, 0.2, 0.5, 1, 2]
  - id: humidity
    attribute: compensation
    units: percent_rh
    description: The humidity of the air, usually from another sensor
    default: 50
    min: 0
    max: 100
    real: true
  - id: temperature
    attribute: compensation
    units: celsius
    description: The temperature of the air, usually from another sensor
    default: 25
    min: -45
    max: 130
    real: true

device:
  i2c: { addresses: [0x59] }
  checksum: { crc8: { polynomial: 0x31, start: 0xFF }, every: 2 }
  power_up_ms: 1
  identity: { reply: serial }
  reset:
    - { send: { command: 0x3615 }, retry_ms: 320 } # Heater off. It has no reset of its own.
    - { wait_ms: 1 }
  measure:
    - send:
        [{ command: 0x260F }, { word: humidity * 65535 / 100 }, { word: (temperature + 45) * 65535 / 175 }]
    - { wait_ms: 30 }
    - { receive: 3 }
  replies:
    serial:
      - { send: { command: 0x3682 }, retry_ms: 320 } # An earlier program may have started a self-test.
      - { wait_ms: 1 }
      - { receive: 9 }
  typical: { voc: 30000 }
