// Reports each change in the state of a fan. The configuration is that of model.yaml, and the tree knows its features.
import { sensor } from "sensorloom";
import { ISM330DHCX } from "sensorloom/sensors";
import fan from "./fan.js";

const imu = sensor("imu", ISM330DHCX, { accOdr: 104, accFs: 2, ws: 104 });
const state = imu.classify(fan);

export default state
  .onChange()
  .map((name) => ({ state: name, alarm: name === "rattling" || name === "tipped" }))
  .output("fan", { state: String, alarm: Boolean });
