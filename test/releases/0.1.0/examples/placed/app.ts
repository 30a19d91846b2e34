// Says once a second whether a board lies face up, lies face down or is being shaken.
import { Integer, sensor, Tree, zipLatest } from "sensorloom";
import { LSM6DSOX } from "sensorloom/sensors";

// Small enough to write by hand; `sensorloom train` writes these.
const pose = new Tree({
  name: "pose",
  features: ["level", "swing"],
  classes: ["up", "down", "shaken"],
  trees: [
    [{ feature: 1, threshold: 0.3, low: 1, high: 4 }, { feature: 0, threshold: 0, low: 2, high: 3 }, 1, 0, 2],
  ],
});

const imu = sensor("imu", LSM6DSOX, { accOdr: 26, gyrOdr: "off", ws: 26 });

export default zipLatest(imu.mean_accZ, imu.p2p_accV)
  .classify(pose)
  .map((name) => pose.classes.indexOf(name))
  .output("pose", Integer);
