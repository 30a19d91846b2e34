# Pigweed's standard channels. Names and units fix the tokens, so they never change.
channels:
  acceleration: { name: acceleration, units: acceleration, description: Acceleration along one axis }
  ambient_temperature:
    { name: ambient temperature, units: temperature, description: Temperature around the part }
  die_temperature: { name: die temperature, units: temperature, description: Temperature of the chip itself }
  magnetic_field: { name: magnetic field, units: magnetic_field, description: Flux density along one axis }
  rotational_velocity:
    { name: rotational velocity, units: rotational_velocity, description: Rate of turn about one axis }
