import { Float, sensor, zipLatest } from "sensorloom";
import { IIS2DLPC } from "sensorloom/sensors";

const acc = sensor("acc", IIS2DLPC);
export default zipLatest(acc.accX, acc.accY, acc.accZ)
  .map(([x, y, z]) => Math.sqrt(x * x + y * y + z * z))
  .output("norm", Float);
