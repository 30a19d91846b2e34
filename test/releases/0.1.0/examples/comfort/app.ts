// Says when to air a room, from a sensor on each side of the wall. The rows are synthetic.
import { combineLatest, Double, Integer, merge, sensor, zipLatest } from "sensorloom";
import { HTS221 } from "sensorloom/sensors";

const indoor = sensor("indoor", HTS221).simulationData({
  temperature: [24, 25.5, 26, 23],
  humidity: [55, 66, 70, 50],
  timestamp: [0, 1000, 2000, 3000],
});
const outdoor = sensor("outdoor", HTS221).simulationData({
  temperature: [27, 21, 22.5],
  humidity: [40, 45, 85],
  timestamp: [500, 1500, 2500],
});

const worthAiring = combineLatest(indoor.temperature, outdoor.temperature)
  .map(([inside, outside]) => inside > outside + 1)
  .onChange();

const dampness = merge(indoor.humidity, outdoor.humidity).stateful(
  () => ({ sum: 0, readings: 0 }),
  (state, humidity) => {
    state.sum += humidity;
    state.readings++;
    return { mean: state.sum / state.readings, readings: state.readings };
  },
);

export default zipLatest(worthAiring, dampness)
  .map(([open, humidity]) => ({ open, advice: open ? "open the window" : "keep it shut", humidity }))
  .output("window", { open: Boolean, advice: String, humidity: { mean: Double, readings: Integer } });
