// Runs the application on the real driver, against a simulated IMU that measures a log: live.ts LOG [PLACEMENT]
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Clock, live, type Placement, SimulatedImu } from "sensorloom";
import { readLog } from "sensorloom/node";
import { LSM6DSOX } from "sensorloom/sensors";
import application from "./app.js";

const [log = "synthetic.csv", placed] = process.argv.slice(2);
const { placement } = (placed ? await import(pathToFileURL(resolve(placed)).href) : {}) as {
  placement?: Placement;
};

function* samples(): Generator<Record<"accX" | "accY" | "accZ", number>, void> {
  for (const { length, columns } of readLog(log, LSM6DSOX.description, ["accX", "accY", "accZ"])) {
    const [x, y, z] = columns;
    for (let row = 0; row < length; row++) yield { accX: x![row]!, accY: y![row]!, accZ: z![row]! };
  }
}

const imu = new SimulatedImu(LSM6DSOX);
const waiting = samples();
let nowUs = 0;
let measured = 0;
let setupBytes = 0;

// Time passes only while the application sleeps, and the IMU measures 26 times a second.
const clock: Clock = {
  nowUs: () => nowUs,
  sleep(microseconds) {
    if (measured === 0) setupBytes = imu.bytes;
    for (nowUs += microseconds; ((measured + 1) * 1e6) / 26 <= nowUs; measured++) {
      const sample = waiting.next();
      if (sample.done) run.stop();
      else imu.setSample(sample.value);
    }
    return Promise.resolve();
  },
};

const run = live(application, {
  drivers: { imu: LSM6DSOX.driver(imu.i2c()) },
  placement,
  clock,
  onError: (error, sensor) => console.error(`${sensor}: ${error.message}`),
});
for await (const output of run) console.log(output.json());
console.error(`${imu.bytes - setupBytes} bytes on the bus, after ${setupBytes} to start`);
