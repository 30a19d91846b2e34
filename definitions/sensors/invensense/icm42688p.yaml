deps: [sensorloom/all.yaml]
compatible: { org: InvenSense, part: ICM42688P }
description: Low-noise accelerometer and gyroscope
supported-buses: [i2c, spi]

channels:
  acceleration:
    - &acc
      name: X
      id: accX
      read: { at: 0x1F, type: s16be }
      units: standard_gravity
      value: raw * acc_fs / 32768
      no_value: &none raw == -32768
      rate: 'acc_mode == "off" ? 0 : acc_odr'
      ready: &ready { at: 0x2D, bits: 3 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x21, type: s16be } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x23, type: s16be } }
  rotational_velocity:
    - &gyr
      name: X
      id: gyrX
      read: { at: 0x25, type: s16be }
      units: dps
      value: raw * gyr_fs / 32768
      no_value: *none
      rate: 'gyr_mode == "low_noise" ? gyr_odr : 0'
      ready: *ready
    - { <<: *gyr, name: Y, id: gyrY, read: { at: 0x27, type: s16be } }
    - { <<: *gyr, name: Z, id: gyrZ, read: { at: 0x29, type: s16be } }
  die_temperature:
    - id: temperature
      read: { at: 0x1D, type: s16be }
      units: celsius
      value: 25 + raw / 132.48
      no_value: *none
      column: false

attributes:
  - id: acc_odr
    attribute: sample_rate
    channel: acceleration
    units: frequency
    field: { at: 0x50, bits: "3:0" }
    default: 100
    values:
      {
        1.5625: 14,
        3.125: 13,
        6.25: 12,
        12.5: 11,
        25: 10,
        50: 9,
        100: 8,
        200: 7,
        500: 15,
        1000: 6,
        2000: 5,
        4000: 4,
        8000: 3,
        16000: 2,
        32000: 1,
      }
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x50, bits: "7:5" }
    default: 2
    values: { 2: 3, 4: 2, 8: 1, 16: 0 }
  - id: gyr_odr
    attribute: sample_rate
    channel: rotational_velocity
    units: frequency
    field: { at: 0x4F, bits: "3:0" }
    default: 100
    values:
      {
        12.5: 11,
        25: 10,
        50: 9,
        100: 8,
        200: 7,
        500: 15,
        1000: 6,
        2000: 5,
        4000: 4,
        8000: 3,
        16000: 2,
        32000: 1,
      }
  - id: gyr_fs
    attribute: range
    channel: rotational_velocity
    units: dps
    field: { at: 0x4F, bits: "7:5" }
    default: 2000
    values: { 15.625: 7, 31.25: 6, 62.5: 5, 125: 4, 250: 3, 500: 2, 1000: 1, 2000: 0 }
  - id: acc_mode
    attribute: power_mode
    channel: acceleration
    units: unitless
    field: { at: 0x4E, bits: "1:0" }
    default: low_noise
    values: { off: { code: 0, also: [1] }, low_power: 2, low_noise: 3 }
  - id: gyr_mode
    attribute: power_mode
    channel: rotational_velocity
    units: unitless
    field: { at: 0x4E, bits: "3:2" }
    default: low_noise
    values: { off: 0, standby: 1, low_noise: 3 }

triggers: [data_ready]

device:
  i2c: { addresses: [0x68, 0x69] }
  spi: { mode: 0 }
  banks: { at: 0x76 }
  registers:
    DEVICE_CONFIG: 0x11
    INT_CONFIG: 0x14
    TEMP_DATA1: 0x1D
    INT_STATUS: 0x2D
    INTF_CONFIG1: 0x4D
    PWR_MGMT0: 0x4E
    GYRO_CONFIG0: 0x4F
    ACCEL_CONFIG0: 0x50
    INT_CONFIG1: 0x64
    INT_SOURCE0: 0x65
    INT_SOURCE3: 0x68
    WHO_AM_I: 0x75
    REG_BANK_SEL: 0x76
  power_up_ms: 1
  identity: { at: 0x75, equals: 0x47 }
  reset:
    - { write: { at: 0x11 }, value: 0x01 }
    - { wait_ms: 1 }
  init:
    - { write: { at: 0x4D, bits: "7:6" }, value: 1, stays: true } # Without it, the gyroscope freezes at times.
    - { write: { at: 0x64, bits: 4 }, value: 0 } # The pins need this.
  before_change:
    - { wait_ms: 0.2 } # It takes no write for this long after a sensor is turned on.
    - { write: { at: 0x4E }, value: 0 } # A sensor that ran on would first end a period of its old rate.
  after_change:
    - { wait_ms: 45 } # The gyroscope starts within 30 ms, and must stay on for 45.
  acknowledge:
    - { read: { at: 0x2D } }
  constraints:
    - require: acc_odr >= 12.5 || acc_mode != "low_noise"
      because: an acc_odr below 12.5 Hz needs acc_mode low_power
    - require: acc_odr <= 500 || acc_mode != "low_power"
      because: an acc_odr above 500 Hz needs acc_mode low_noise
  pins:
    int1:
      setup: [{ write: { at: 0x14, bits: "1:0" }, value: 3 }] # Push-pull, active high.
      routes: { data_ready: { at: 0x65, bits: 3 } }
    int2:
      setup: [{ write: { at: 0x14, bits: "4:3" }, value: 3 }]
      routes: { data_ready: { at: 0x68, bits: 3 } }
