deps: [pw_sensor/channels.yaml, sensorloom/units.yaml]
channels:
  pressure: { units: pascal, description: Absolute pressure }
  humidity: { name: relative humidity, units: percent_rh, description: Water vapour as a share of saturation }
  object_temperature:
    {
      name: object temperature,
      units: celsius,
      description: Temperature of what a probe touches or a lens sees,
    }
  illuminance: { units: lux, description: Visible light per area }
  distance: { units: meter, description: Distance to the nearest object }
  voltage: { units: volt, description: Electric potential }
  current: { units: ampere, description: Electric current }
  power: { units: watt, description: Electric power }
  resistance: { units: ohm, description: Electric resistance }
  gas_concentration: { name: gas concentration, units: ppm, description: The share of one gas in the air }
  gas_signal: { name: gas signal, units: ticks, description: A gas sensor's uncalibrated response }
  sound: { units: unitless, description: A statistic of a block of audio samples }
