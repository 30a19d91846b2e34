# yaml-language-server: $schema=../../schemas/model.schema.json
# The logs are synthetic; make-logs.mjs writes them.
sensor: ISM330DHCX
config: { acc_odr: 104, acc_fs: 2, ws: 104 }
features: [mean_accZ, var_accY, p2p_accX]
logs:
  "off": [out/off_1.csv, out/off_2.csv, out/off_3.csv]
  running: [out/running_1.csv, out/running_2.csv, out/running_3.csv]
  rattling: [out/rattling_1.csv, out/rattling_2.csv, out/rattling_3.csv]
  tipped: [out/tipped_1.csv, out/tipped_2.csv, out/tipped_3.csv]
