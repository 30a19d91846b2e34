// What a live run needs from the spec of each kind of part with a core, beyond its samples.
import { expect } from "chai";
import { findPart } from "../../../generator/catalog/find-part.js";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { partOf } from "../../../generator/plan/plan.js";
import { Float, live, sensor, SimulatedImu } from "../../../runtime/typescript/index.js";
import { coreParts } from "../../support/models.js";

/** Synthetic: X climbs by a milli-g with each sample. The host sleeps in steps of `tickUs`. */
async function run(name, { tickUs = 1, dipAtUs = Infinity }) {
  const part = partOf(findPart(name, new Diagnostics()).device);
  const accOdr = part.description.mlc.rates[3];
  const imu = new SimulatedImu(part);
  let [nowUs, dueUs, measured] = [0, 0, 0];
  const sleep = async (us) => {
    nowUs = Math.ceil((nowUs + us) / tickUs) * tickUs;
    if (nowUs >= dipAtUs) {
      imu.powerCycle();
      dipAtUs = Infinity;
    }
    for (; dueUs <= nowUs; dueUs += 1e6 / accOdr)
      if (imu.config.accOdr === accOdr) imu.setSample({ accX: measured++ / 1000, accY: 0 });
    if (nowUs > 4e6) running.stop();
  };
  const [errors, values] = [[], []];
  const application = sensor("imu", part, { accOdr })
    .accX.map((g) => values.push(Math.round(g * 1000)))
    .output("count", Float);
  const running = live(application, {
    drivers: { imu: part.driver(imu.i2c()) },
    clock: { nowUs: () => nowUs, sleep },
    onError: ({ code }) => errors.push(code),
  });
  for await (const output of running) void output;
  return { errors, values, measured };
}

describe("a live run on each kind of part with a core", () => {
  it("takes every sample from the FIFO when the host is slow", async () => {
    for (const name of coreParts) {
      const { errors, values } = await run(name, { tickUs: 50_000 });
      expect(errors, name).to.deep.equal([]);
      const last = values.slice(-300);
      expect(last, name).to.deep.equal(Array.from({ length: 300 }, (_, at) => last[0] + at));
    }
  });

  it("comes back after a loss of power", async () => {
    for (const name of coreParts) {
      const { errors, values, measured } = await run(name, { dipAtUs: 500_000 });
      expect(errors, name).to.deep.equal(["not-configured"]);
      expect(values.at(-1), name).to.be.above(200).and.closeTo(measured, 3);
    }
  });
});
