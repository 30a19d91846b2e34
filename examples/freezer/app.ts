// Raises an alarm when a freezer stays warm or its sensor falls silent, and sends a heartbeat each minute.
// In the synthetic log the door opens briefly, then stays open, and later the sensor stops for 70 seconds.
import { every, Long, merge, sensor } from "sensorloom";
import { TMP105 } from "sensorloom/sensors";

const probe = sensor("probe", TMP105).simulationData("synthetic.csv");

// A door that is open for less than 30 seconds raises no alarm.
const tooWarm = probe.temperature.hysteresis(-18, -15).debounce(30_000);

// This counts the seconds since the last reading, and so also notices a sensor that never starts.
const isReading = merge(
  probe.temperature.map(() => true),
  every(1000).map(() => false),
);
const silent = isReading
  .scan(0, (seconds, hasCome) => (hasCome ? 0 : seconds + 1))
  .map((seconds) => seconds > 10)
  .onChange();

export default merge(
  tooWarm.output("too_warm", Boolean),
  silent.output("silent", Boolean),
  every(60_000).output("heartbeat", Long),
);
