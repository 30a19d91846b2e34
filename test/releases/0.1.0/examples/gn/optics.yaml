units:
  lux: { symbol: lx }
channels:
  illuminance: { name: ambient light, units: lux }
