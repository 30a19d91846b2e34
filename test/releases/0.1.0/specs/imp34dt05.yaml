deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: IMP34DT05 }
description: PDM microphone. It has no registers, so the host computes its sources and feeds them in.
supported-buses: [pdm]

channels:
  sound:
    - { name: mean, id: mean, description: The mean of a block of audio samples }
    - { name: variance, id: variance, description: The variance of that block }
