deps: [pw_sensor/attributes.yaml]
attributes:
  mode: { description: How the part runs }
  power_mode: { name: power mode, description: The trade between current and noise }
  resolution: { description: Bits in each value }
  oversampling: { description: Conversions averaged into each value }
  filter: { description: The part's own low-pass filter }
  bandwidth: { description: The highest frequency that the part passes on }
  conversion_time: { name: conversion time, description: How long the converter takes for one value }
  shunt_resistance: { name: shunt resistance, description: The resistor through which the current flows }
  gain: { description: Amplification before conversion }
  offset: { description: Added to each value }
  repeatability: { description: "How closely measurements agree, at the cost of time and current" }
  integration_time: { name: integration time, description: How long each measurement collects its signal }
  compensation: { description: A condition of the surroundings for which values are corrected }
  self_calibration: { name: self-calibration, description: Whether the part corrects its own drift }
  heater: { description: How the part's heater runs }
  standby_time: { name: standby time, description: The pause between measurements }
  lower_threshold: { name: lower threshold, description: A value below this fires the trigger }
  upper_threshold: { name: upper threshold, description: A value above this fires the trigger }
  duration: { description: How long a condition must hold to fire the trigger }
  fifo_mode: { name: FIFO mode, description: What the FIFO does with new samples }
  fifo_rate: { name: FIFO rate, description: How often a sample enters the FIFO }
  fifo_watermark: { name: FIFO watermark, description: The FIFO level that fires the watermark trigger }
  window_size: { name: window size, description: Samples in each window of the features }
