# yaml-language-server: $schema=../../schemas/sensor.schema.json
# This board's thermometer: a TMP105 with its address pin tied high.
extends: sensors/ti/tmp105.yaml
compatible: { org: Example, part: FreezerProbe }
description: The temperature inside a freezer
device:
  i2c: { addresses: [0x49] }
