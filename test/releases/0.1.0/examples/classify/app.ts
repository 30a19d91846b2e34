// Reports each change in the state of a fan. The configuration and features are those of model.yaml.
import { sensor, zipLatest } from "sensorloom";
import { ISM330DHCX } from "sensorloom/sensors";
import fan from "./fan.js";

const imu = sensor("imu", ISM330DHCX, { accOdr: 104, accFs: 2, ws: 104 });
const state = zipLatest(imu.mean_accZ, imu.var_accY, imu.p2p_accX).classify(fan);

export default state
  .onChange()
  .map((name) => ({ state: name, alarm: name === "rattling" || name === "tipped" }))
  .output("fan", { state: String, alarm: Boolean });
