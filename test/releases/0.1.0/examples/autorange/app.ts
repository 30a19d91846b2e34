// Reports the peak of every five samples, and raises the sensor's range and rate while there is motion.
import { Float, Long, sensor, zipLatest } from "sensorloom";
import { IIS2DLPC } from "sensorloom/sensors";

const acc = sensor("acc", IIS2DLPC, IIS2DLPC.config().accOdr(25).accFs(2)).simulationData("synthetic.csv");

const peak = zipLatest(acc.accX, acc.accY, acc.accZ)
  .map(([x, y, z]) => Math.sqrt(x * x + y * y + z * z))
  .buffer(5)
  .map((sizes) => Math.max(...sizes));

acc.reconfigure({
  accFs: peak.map((g) => (g > 1.8 ? 8 : 2)),
  accOdr: peak.map((g) => (g > 1.2 ? 100 : 25)),
});

export default zipLatest(peak, acc.timestamp)
  .map(([g, at]) => ({ g, at }))
  .output("peak", { g: Float, at: Long });
