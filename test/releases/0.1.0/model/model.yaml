sensor: LSM6DSOX
config: { acc_odr: 52, acc_fs: 4, ws: 13 }
core_rate: 26
input_rounding: counts
skip_windows: 1
filters:
  jolt: { type: high_pass, input: accZ }
  band: { type: band_pass, input: accV, a2: -1.2, a3: 0.6, gain: 0.2 }
features: { level: mean_accZ, swing: p2p_jolt, sway: abs_mean_band, knocks: crossings_accX }
count_thresholds: { knocks: 0.125 }
logs:
  still: [still.csv]
  shaken: [shaken.csv]
trees:
  - file: tree.txt
    results: { still: 0, shaken: 4 }
    end_counters: [2, 3]
    interrupt: int2
