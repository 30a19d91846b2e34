# ST's driver names the sixth rate 417 Hz on this part.
extends: ism330dhcx.yaml
compatible: { org: STMicroelectronics, part: ASM330LHHX }

attributes:
  - id: acc_odr
    attribute: sample_rate
    channel: acceleration
    units: frequency
    field: { at: 0x10, bits: "7:4" }
    default: 104
    values:
      { 1.6: 11, off: 0, 12.5: 1, 26: 2, 52: 3, 104: 4, 208: 5, 417: 6, 833: 7, 1667: 8, 3333: 9, 6667: 10 }
  - id: gyr_odr
    attribute: sample_rate
    channel: rotational_velocity
    units: frequency
    field: { at: 0x11, bits: "7:4" }
    default: 104
    values:
      &rates { off: 0, 12.5: 1, 26: 2, 52: 3, 104: 4, 208: 5, 417: 6, 833: 7, 1667: 8, 3333: 9, 6667: 10 }
  - id: acc_batch
    attribute: fifo_rate
    channel: acceleration
    units: frequency
    field: { at: 0x09, bits: "3:0" }
    default: off
    values: *rates
  - id: gyr_batch
    attribute: fifo_rate
    channel: rotational_velocity
    units: frequency
    field: { at: 0x09, bits: "7:4" }
    default: off
    values: *rates
