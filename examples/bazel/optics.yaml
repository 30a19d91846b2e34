# yaml-language-server: $schema=../../schemas/definitions.schema.json
units:
  lux: { symbol: lx }
channels:
  illuminance: { name: ambient light, units: lux }
