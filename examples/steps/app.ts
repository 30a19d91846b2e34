// Counts steps. The synthetic log has 12 steps of walking, a rest, and 10 steps of running.
import { Float, Integer, merge, sensor, zipLatest } from "sensorloom";
import { IIS2DLPC } from "sensorloom/sensors";

const acc = sensor("acc", IIS2DLPC, { accOdr: 25 }).simulationData("synthetic.csv");

const force = zipLatest(acc.accX, acc.accY, acc.accZ).map(([x, y, z]) => Math.hypot(x, y, z));

// The filter removes the jolt of each heel, so that the force rises through 1.1 g once in a step.
const steps = force
  .lowPass(3)
  .hysteresis(0.95, 1.1)
  .onChange()
  .filter((isUp) => isUp)
  .scan(0, (count) => count + 1);

// This filter removes gravity.
const effort = force.highPass(0.5).buffer(50).rms();

export default merge(steps.output("steps", Integer), effort.output("effort", Float));
