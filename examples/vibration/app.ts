// Watches a machine's vibration. In the synthetic log it hums at 25 Hz, and later rattles at 75 Hz.
import { Float, merge, sensor } from "sensorloom";
import { IIS2DLPC } from "sensorloom/sensors";

const acc = sensor("acc", IIS2DLPC, { accOdr: 200 }).simulationData("synthetic.csv");

// The filter removes gravity. Each window overlaps half of the one before.
const windows = acc.accZ.highPass(2).buffer(64, 32);
const level = windows.rms();
const spectrum = windows.spectrum();
const strongestHz = spectrum.map((bins) => (bins.indexOf(Math.max(...bins)) * 200) / 64);

export default merge(
  level.output("level", Float),
  spectrum.output("spectrum", [Float]),
  strongestHz.onChange().output("strongest_hz", Float),
  level.hysteresis(0.1, 0.2).onChange().output("alarm", Boolean),
);
