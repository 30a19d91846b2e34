# Pigweed's standard units. Names and symbols fix the tokens, so they never change.
units:
  acceleration:
    name: acceleration
    symbol: m/s^2
    description: Metres per second squared
    spellings: [m/s², m/s2, m/s/s, ms^-2, ms-2, m s^-2, mps2, ms2, m/(s^2), m/sec^2]
  frequency: { name: frequency, symbol: Hz, description: Times a second, spellings: [hertz] }
  magnetic_field: { name: magnetic field, symbol: Gs, description: Gauss, spellings: [G] }
  rotational_velocity:
    name: rotational velocity
    symbol: rad/s
    description: Radians per second
    spellings: [rad/sec, rps]
  temperature: { name: temperature, symbol: C, description: Degrees Celsius }
  time_cycles: { name: time cycles, symbol: cycles, description: Ticks of a clock }
