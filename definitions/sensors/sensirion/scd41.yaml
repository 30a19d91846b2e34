deps: [sensorloom/all.yaml]
compatible: { org: Sensirion, part: SCD41 }
description: Carbon dioxide, temperature and humidity sensor
supported-buses: [i2c]

channels:
  gas_concentration:
    - id: co2
      name: carbon dioxide
      read: { reply: sample, byte: 0, type: u16be }
      no_value: raw == 0 || mode == "single_shot_without_co2"
      rate: &rate 'mode == "periodic" ? 1 / 5 : mode == "low_power" ? 1 / 30 : 1 / interval'
      ready: &ready { reply: status, type: u16be, bits: "10:0" }
  ambient_temperature:
    - id: temperature
      read: { reply: sample, byte: 3, type: u16be }
      units: celsius
      value: -45 + 175 * raw / 65535
      rate: *rate
      ready: *ready
  humidity:
    - id: humidity
      read: { reply: sample, byte: 6, type: u16be }
      value: 100 * raw / 65535
      rate: *rate
      ready: *ready

attributes:
  - id: mode
    attribute: mode
    units: unitless
    description: It measures every 5 s, every 30 s at low power, or once for each read
    default: periodic
    values:
      periodic: { code: 0x21B1, ms: 5000 }
      low_power: { code: 0x21AC, ms: 30000 }
      single_shot: { code: 0x219D, ms: 5000 }
      single_shot_without_co2: { code: 0x2196, ms: 50 }
  - id: interval
    attribute: standby_time
    units: second
    description: The time from one single shot to the next
    default: 10
    values: [6, 10, 15, 30, 60, 120, 240]
  - id: temperature_offset
    attribute: offset
    channel: ambient_temperature
    units: celsius
    description: How much the sensor warms itself, which it takes off the temperature
    default: 4
    min: 0
    max: 20
    real: true
  - id: compensation
    attribute: compensation
    units: unitless
    description: Which of the next two settings corrects for the density of the air
    default: altitude
    values: [altitude, pressure]
  - id: altitude
    attribute: compensation
    units: meter
    description: The height above sea level
    default: 0
    min: 0
    max: 3000
  - id: pressure
    attribute: compensation
    units: hectopascal
    description: The air pressure. It can change without stopping the measurements.
    default: 1013
    min: 700
    max: 1200
    real: true
  - id: self_calibration
    attribute: self_calibration
    channel: gas_concentration
    units: unitless
    default: on
    values: { off: 0, on: 1 }

device:
  i2c: { addresses: [0x62] }
  checksum: { crc8: { polynomial: 0x31, start: 0xFF }, every: 2 }
  power_up_ms: 30
  # An earlier program may have left it asleep, measuring, or in a self-test of 10 s.
  before_probe:
    - { send: { command: 0x36F6 }, may_fail: true } # Wake.
    - { wait_ms: 30 }
    - &stop { send: { command: 0x3F86 }, retry_ms: 10000 }
    - { wait_ms: 500 }
  identity: { reply: variant, type: u16be, bits: "15:12", equals: 1 }
  before_change:
    - *stop
    - { wait_ms: 500 }
    - { send: { command: 0x3646 } } # Reload the stored settings, which forgets the pressure.
    - { wait_ms: 30 }
  after_change:
    - &offset { send: [{ command: 0x241D }, { word: temperature_offset * 65535 / 175 }] }
    - &pause { wait_ms: 1 }
    - &altitude { send: [{ command: 0x2427 }, { word: altitude }], when: compensation == "altitude" }
    - *pause
    - &self_calibration { send: [{ command: 0x2416 }, { word: self_calibration.code }] }
    - *pause
    - { send: { command: mode.code }, when: "!is_single_shot" }
  while_running:
    - &pressure { send: [{ command: 0xE000 }, { word: pressure }], when: compensation == "pressure" }
    - *pause
  conversion_ms: mode.ms
  one_shot: is_single_shot
  measure:
    # Nothing shows that an idle sensor has lost power, so each shot gets the settings again.
    - *offset
    - *pause
    - *altitude
    - *pause
    - *pressure
    - *pause
    - *self_calibration
    - *pause
    - { send: { command: mode.code } }
    - { wait_ms: mode.ms }
  replies:
    variant: [{ send: { command: 0x202F } }, *pause, { receive: 3 }]
    status: [{ send: { command: 0xE4B8 } }, *pause, { receive: 3 }]
    sample:
      # It gives each sample once, and does not acknowledge a read until it has the next.
      - { poll: *ready, while: 0, every_ms: 100, timeout_ms: 1.25 * mode.ms }
      - { send: { command: 0xEC05 } }
      - *pause
      - { receive: 9 }
  formulas:
    is_single_shot: mode == "single_shot" || mode == "single_shot_without_co2"
  typical: { co2: 500, temperature: 26214, humidity: 32768 } # 25 °C and 50 %RH.
