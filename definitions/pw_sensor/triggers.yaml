# Pigweed's standard triggers. Names fix the tokens, so they never change.
triggers:
  data_ready: { name: data ready, description: A new sample can be read }
