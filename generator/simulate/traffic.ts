// Measures bus traffic by letting a live run's poller drive the real driver on a simulated device, in simulated time.
import { tickRate } from "../../runtime/typescript/flow/emulator.js";
import type { Graph } from "../../runtime/typescript/flow/graph.js";
import { declaration, makeNode, type SensorNode } from "../../runtime/typescript/flow/node.js";
import { Poller } from "../../runtime/typescript/flow/poller.js";
import { SensorState } from "../../runtime/typescript/flow/sensor-state.js";
import { SimulatedDevice } from "../../runtime/typescript/sensor/simulated-device.js";
import type { BusUse } from "../mlc/placement.js";
import { partOf } from "../plan/plan.js";
import type { SensorDescription } from "./application.js";

/** A run is measured for this long, so that what happens only now and then is averaged. */
const measuredUs = 120e6;
/** A run that reads samples can stop sooner, since by then they outweigh everything else. */
const enoughBytes = 20_000;

/** A graph that asks of the sensor what an application would, and does nothing with it. */
function graphFor(sensor: SensorNode, { sources, usesTime }: BusUse): Graph {
  const time = makeNode({ kind: "timestamp", sensor }, []);
  const nodes = sources.map((id) => makeNode({ kind: "source", sensor, id }, []));
  return { sensors: [sensor], timers: [], nodes: usesTime ? [...nodes, time] : nodes, output: time };
}

/** The bytes a second of register addresses and data, after start-up and without the bus's own framing. */
export async function measureTraffic(
  { label, part: description, config }: SensorDescription,
  use: BusUse,
): Promise<number> {
  const part = partOf(description);
  const sensor: SensorNode = { ...declaration(), label, part, config, configurators: [] };
  const graph = graphFor(sensor, use);
  const device = new SimulatedDevice(part, config);
  // What the program holds makes no difference once it is loaded.
  const placed = { sensor: label, program: [], trees: Array<number>(use.results).fill(0) };
  let nowUs = 0;
  const poller = new Poller(
    graph,
    new SensorState(sensor, graph),
    part.driver(description.i2c ? device.i2c() : device.spi()),
    use.results > 0 ? placed : undefined,
    {
      nowUs: () => nowUs,
      onError(error) {
        throw error;
      },
    },
  );

  const ids = description.sources.map(({ id }) => id);
  const samplesPerUs = tickRate(description, ids, config) / 1e6;
  let samples = 0;
  // The count runs from one tick to a later one, so that it covers whole periods.
  let first: { nowUs: number; bytes: number } | undefined;
  let bytesPerSecond = 0;
  while (nowUs < measuredUs && device.bytes < enoughBytes) {
    nowUs = Math.max(nowUs, poller.dueUs);
    const measured = Math.floor(nowUs * samplesPerUs);
    if (measured > samples) device.setCounts({});
    samples = measured;
    if ((await poller.poll()).length === 0) continue;
    if (first) bytesPerSecond = (1e6 * (device.bytes - first.bytes)) / (nowUs - first.nowUs);
    else first = { nowUs, bytes: device.bytes };
  }
  return bytesPerSecond;
}
