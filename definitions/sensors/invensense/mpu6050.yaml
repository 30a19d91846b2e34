deps: [sensorloom/all.yaml]
compatible: { org: InvenSense, part: MPU6050 }
description: Accelerometer and gyroscope
supported-buses: [i2c]

channels:
  acceleration:
    - &acc
      name: X
      id: accX
      read: { at: 0x3B, type: s16be }
      units: standard_gravity
      value: raw * acc_fs / 32768
      # Every output is 0 until it has measured.
      no_value: &none accX.raw == 0 && accY.raw == 0 && accZ.raw == 0 && temperature.raw == 0
      rate: &rate 'mode == "sleep" ? 0 : min(odr, 1000)'
      ready: &ready { at: 0x3A, bits: 0 }
    - { <<: *acc, name: Y, id: accY, read: { at: 0x3D, type: s16be } }
    - { <<: *acc, name: Z, id: accZ, read: { at: 0x3F, type: s16be } }
  rotational_velocity:
    - &gyr
      name: X
      id: gyrX
      read: { at: 0x43, type: s16be }
      units: dps
      value: raw / gyr_fs.counts
      no_value: *none
      rate: 'mode == "sleep" || gyr_mode == "standby" ? 0 : odr'
      ready: *ready
    - { <<: *gyr, name: Y, id: gyrY, read: { at: 0x45, type: s16be } }
    - { <<: *gyr, name: Z, id: gyrZ, read: { at: 0x47, type: s16be } }
  die_temperature:
    - id: temperature
      read: { at: 0x41, type: s16be }
      units: celsius
      value: 36.53 + raw / 340
      no_value: *none
      rate: *rate
      column: false

attributes:
  - id: odr
    attribute: sample_rate
    units: frequency
    description: How often a new value is made. The accelerometer makes at most 1000 a second
    default: 100
    values: [4, 5, 8, 10, 12.5, 20, 25, 40, 50, 100, 125, 200, 250, 500, 1000, 2000, 4000, 8000]
  - id: acc_fs
    attribute: range
    channel: acceleration
    units: standard_gravity
    field: { at: 0x1C, bits: "4:3" }
    default: 2
    values: { 2: 0, 4: 1, 8: 2, 16: 3 }
  - id: gyr_fs
    attribute: range
    channel: rotational_velocity
    units: dps
    field: { at: 0x1B, bits: "4:3" }
    default: 2000
    values:
      250: { code: 0, counts: 131 }
      500: { code: 1, counts: 65.5 }
      1000: { code: 2, counts: 32.8 }
      2000: { code: 3, counts: 16.4 }
  - id: bandwidth
    attribute: bandwidth
    units: frequency
    description: The gyroscope's bandwidth. The accelerometer's is within 5% of it
    field: { at: 0x1A, bits: "2:0" }
    default: 42
    values: { 5: 6, 10: 5, 20: 4, 42: 3, 98: 2, 188: 1, 256: 0 }
  - id: mode
    attribute: mode
    units: unitless
    field: { at: 0x6B, bits: 6 }
    default: continuous
    values: { continuous: 0, sleep: 1 }
  - id: gyr_mode
    attribute: power_mode
    channel: rotational_velocity
    units: unitless
    field: { at: 0x6C, bits: "2:0" }
    default: on
    values: { on: 0, standby: 7 }

triggers: [data_ready] # Always on its pin, because the bit that routes it also enables the flag.

device:
  i2c: { addresses: [0x68, 0x69] }
  registers:
    SMPLRT_DIV: 0x19
    CONFIG: 0x1A
    GYRO_CONFIG: 0x1B
    ACCEL_CONFIG: 0x1C
    INT_ENABLE: 0x38
    INT_STATUS: 0x3A
    ACCEL_XOUT_H: 0x3B
    PWR_MGMT_1: 0x6B
    PWR_MGMT_2: 0x6C
    WHO_AM_I: 0x75
  power_up_ms: 100
  # Some boards sold under this name hold a relative, such as the MPU6500, whose temperature scale differs.
  identity: { at: 0x75, equals: 0x68 }
  reset:
    - { write: { at: 0x6B }, value: 0x80 }
    - { wait_ms: 100 }
  init:
    - &wake { write: { at: 0x6B }, value: 0x01 } # Awake, and clocked by the X gyroscope.
    - { write: { at: 0x38 }, value: 0x01, stays: true }
  before_change: [*wake] # It can lose writes while it sleeps.
  after_change:
    - { wait_ms: 30 } # A gyroscope that has just started gives zeros, with the flag set.
  computed:
    - { field: { at: 0x19 }, value: "(bandwidth == 256 ? 8000 : 1000) / odr - 1" }
  acknowledge:
    - { read: { at: 0x3A } }
  typical: { temperature: -3920 }
  constraints:
    - { require: odr <= 1000 || bandwidth == 256, because: rates above 1000 Hz need bandwidth 256 }
    - { require: odr >= 40 || bandwidth != 256, because: bandwidth 256 needs a rate of 40 Hz or more }
