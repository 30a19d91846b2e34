# Pigweed's standard attributes. Names fix the tokens, so they never change.
attributes:
  batch_duration: { name: batch duration, description: How long samples collect before they are reported }
  range: { name: range, description: The largest magnitude that is measured }
  sample_rate: { name: sample rate, description: How often a new value is made }
