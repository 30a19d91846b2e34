# yaml-language-server: $schema=../../schemas/sensor.schema.json
deps: [pw_sensor/units.yaml, pw_sensor/attributes.yaml, optics.yaml]
compatible: { org: Example, part: Light100 }
description: An imaginary ambient light sensor
supported-buses: [i2c]
channels:
  illuminance: []
attributes:
  - { attribute: sample_rate, channel: illuminance, units: frequency }
