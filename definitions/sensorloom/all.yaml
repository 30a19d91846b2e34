# Every built-in definition, Pigweed's among them.
deps: [sensorloom/units.yaml, sensorloom/channels.yaml, sensorloom/attributes.yaml, sensorloom/triggers.yaml]
