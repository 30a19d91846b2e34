# The one table behind every conversion: base = value × factor + offset.
deps: [pw_sensor/units.yaml]
units:
  standard_gravity:
    { name: standard gravity, symbol: g, base: acceleration, factor: 9.80665, spellings: [gn, g0] }
  milli_g: { name: milli-g, symbol: mg, base: acceleration, factor: 0.00980665 }
  micro_g: { name: micro-g, symbol: µg, base: acceleration, factor: 0.00000980665, spellings: [ug] }

  dps:
    name: degrees per second
    symbol: dps
    base: rotational_velocity
    factor: 0.017453292519943295
    spellings: [°/s, deg/s, deg/sec, degrees/s, °/sec]
  mdps:
    name: millidegrees per second
    symbol: mdps
    base: rotational_velocity
    factor: 0.000017453292519943295
    spellings: [mdeg/s]
  rpm: { name: revolutions per minute, symbol: rpm, base: rotational_velocity, factor: 0.10471975511965977 }

  gauss: { name: gauss, symbol: gauss, base: magnetic_field }
  milligauss: { name: milligauss, symbol: mG, base: magnetic_field, factor: 0.001, spellings: [mgauss, mGs] }
  tesla: { name: tesla, symbol: T, base: magnetic_field, factor: 10000, si: true }
  millitesla: { name: millitesla, symbol: mT, base: magnetic_field, factor: 10 }
  microtesla: { name: microtesla, symbol: µT, base: magnetic_field, factor: 0.01, spellings: [uT] }
  nanotesla: { name: nanotesla, symbol: nT, base: magnetic_field, factor: 0.00001 }

  celsius:
    { name: degrees Celsius, symbol: °C, base: temperature, si: true, spellings: [degC, deg C, Celsius] }
  fahrenheit:
    name: degrees Fahrenheit
    symbol: °F
    base: temperature
    factor: 0.5555555555555556
    offset: -17.77777777777778
    spellings: [F, degF, deg F, Fahrenheit]
  kelvin: { name: kelvin, symbol: K, base: temperature, offset: -273.15, spellings: [kelvin] }

  pascal: { name: pascal, symbol: Pa }
  hectopascal: { name: hectopascal, symbol: hPa, base: pascal, factor: 100, spellings: [mbar] }
  kilopascal: { name: kilopascal, symbol: kPa, base: pascal, factor: 1000 }
  bar: { name: bar, symbol: bar, base: pascal, factor: 100000 }
  psi: { name: pounds per square inch, symbol: psi, base: pascal, factor: 6894.757293168361 }

  second: { name: second, symbol: s }
  millisecond: { name: millisecond, symbol: ms, base: second, factor: 0.001 }
  microsecond: { name: microsecond, symbol: µs, base: second, factor: 0.000001, spellings: [us] }
  kilohertz: { name: kilohertz, symbol: kHz, base: frequency, factor: 1000 }

  meter: { name: meter, symbol: m }
  millimeter: { name: millimeter, symbol: mm, base: meter, factor: 0.001 }
  volt: { name: volt, symbol: V }
  millivolt: { name: millivolt, symbol: mV, base: volt, factor: 0.001 }
  ampere: { name: ampere, symbol: A }
  milliampere: { name: milliampere, symbol: mA, base: ampere, factor: 0.001 }
  watt: { name: watt, symbol: W }
  milliwatt: { name: milliwatt, symbol: mW, base: watt, factor: 0.001 }
  ohm: { name: ohm, symbol: Ω, spellings: [ohm] }
  milliohm: { name: milliohm, symbol: mΩ, base: ohm, factor: 0.001, spellings: [mohm] }

  percent_rh: { name: percent relative humidity, symbol: "%RH", spellings: ["%", RH, RH%, "% RH"] }
  lux: { name: lux, symbol: lx, spellings: [lux] }
  ppm: { name: parts per million, symbol: ppm }
  ppb: { name: parts per billion, symbol: ppb, base: ppm, factor: 0.001 }
  ticks: { name: ticks, symbol: ticks }
  samples: { name: samples, symbol: samples }
  bits: { name: bits, symbol: bits }
  unitless: { name: unitless, symbol: "" }
