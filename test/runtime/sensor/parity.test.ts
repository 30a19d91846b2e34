// Runs one script through the TypeScript and the C++ driver of every part, and compares all that can be seen.
import { expect } from "chai";
import {
  type Bus,
  type Driver,
  DriverError,
  Part,
  SimulatedDevice,
} from "../../../runtime/typescript/index.js";
import { sourceLimits } from "../../../runtime/typescript/sensor/limits.js";
import { brokenConstraints } from "../../../runtime/typescript/sensor/configuration.js";
import { partPath } from "../../../generator/emit/c/part.js";
import { partHeaderPath } from "../../../generator/emit/cpp/part.js";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { builtInSpecs } from "../../../generator/installation.js";
import { isPart, type PartSensor } from "../../../generator/catalog/catalog.js";
import { valueName } from "../../../generator/catalog/device/names.js";
import { loadCatalog } from "../../../generator/catalog/load-catalog.js";
import { compilers, needs, runCpp, sanitizers } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";

const oddPart = `${root}test/runtime/sensor/odd-part.yaml`;
const sensors = loadCatalog([...builtInSpecs(), oddPart], new Diagnostics())
  .sensors.filter(isPart)
  .filter(({ device }) => device.reads.length > 0);
const busesOf = ({ device }: PartSensor) => (["i2c", "spi"] as const).filter((kind) => device[kind]);

/** Every value of every setting: with the defaults, and where that breaks a rule, also with a way round it. */
function configsOf({ device }: PartSensor) {
  const all = device.settings.flatMap(({ key, choices, range }) =>
    (range ? [range.min, range.max] : choices.map(({ value }) => value)).map((value) => ({ [key]: value })),
  );
  const allowed = (config: object) =>
    brokenConstraints(device, { ...partOf(device).defaults, ...config }).length === 0;
  const repaired = (config: object) => all.map((other) => ({ ...other, ...config })).find(allowed) ?? [];
  return all.flatMap((config) => (allowed(config) ? config : [config, repaired(config)].flat()));
}

const program = [[0x10, 0], [0x01, 0x80], [0x05, 0x10], { waitMs: 5 }, [0x01, 0], [0x10, 0x28]] as const;
const bits = (value: number) =>
  Number.isNaN(value) ? "nan" : new Uint32Array(Float32Array.of(value + 0).buffer)[0];

/** With one configuration, it only changes to that and tries again; with more, it calls everything. */
async function script(
  sensor: PartSensor,
  kind: Bus["kind"],
  configs: object[],
  fault: number,
  log: string[],
) {
  const { sources, calibrationReads, routes, fifo, mlc } = sensor.device;
  const part = partOf(sensor.device);
  const device = new SimulatedDevice(part);
  device.fails = (transfer) => transfer === fault;
  let seed = 1;
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 24;
  const fill = (transfers: typeof calibrationReads) => {
    for (const { at, length } of transfers) device.poke(at, Array.from({ length }, random));
  };
  const inner = device[kind]();
  const transfer = (...args: [...address: number[], write: Uint8Array, length: number]) => {
    log.push(`> ${args.flatMap((arg) => (typeof arg === "number" ? arg : [...arg])).join(" ")}`);
    return Reflect.apply(inner.transfer, inner, args);
  };
  const driver: Driver = part.driver({ kind, transfer, delay: (us) => void log.push(`wait ${us}`) });
  const attempt = (work: Promise<unknown>) =>
    work.then(
      () => log.push("ok"),
      (error) => log.push(error instanceof DriverError ? error.code : error.stack),
    );
  const show = (sample: Partial<Record<string, number>>) =>
    log.push(sources.map(({ id }) => bits(sample[id] ?? NaN)).join(" "));
  const read = () => attempt(driver.read().then((sample) => [sample, part.toSi(sample)].map(show)));
  const values = () =>
    Object.fromEntries(
      sources.map(({ id }) => [id, (random() - 128) / 8]).filter((_, index) => sources[index]!.line),
    );

  fill(calibrationReads);
  await read();
  await attempt(driver.init());
  for (const config of configs) {
    await attempt(driver.reconfigure({ ...part.defaults, ...config }));
    fill(sensor.device.reads);
    await read();
    for (const source of sources)
      log.push(
        Object.values(sourceLimits(sensor.device, source, driver.config))
          .map(bits)
          .join(" "),
      );
  }
  if (configs.length === 1) {
    await attempt(driver.reconfigure(configs[0]!));
    await read();
    return device.transfers;
  }
  await attempt(driver.configure(fifo ? { fifoMode: "continuous" } : {}));
  await attempt(driver.dataReady().then((ready) => log.push(`ready ${+ready}`)));
  device.setCounts(Object.fromEntries(sources.map(({ id }) => [id, (random() - 100) * 300])));
  await attempt(driver.dataReady().then((ready) => log.push(`ready ${+ready}`)));
  await read();
  for (const { trigger, pin } of routes)
    for (const on of [true, false]) await attempt(driver.route(trigger, pin, on));
  if (fifo) {
    device.setSample(values());
    await read();
    device.pushFifo(values());
    // C++ hands over each word as it comes, so only a read that succeeds can be compared.
    await attempt(driver.readFifo().then(({ words }) => words.map(show)));
  }
  if (mlc) {
    await attempt(driver.loadProgram(program));
    await attempt(driver.readResults(2).then((results) => log.push(results.join(" "))));
  }
  await attempt(driver.refresh());
  await read();
  device.hangs = true;
  await attempt(fault < 0 ? driver.reset() : driver.probe());
  return device.transfers;
}

function cppMain() {
  const calls = sensors.flatMap((sensor) => {
    const literal = (config: object) =>
      Object.entries(config).map(([key, value]) => {
        const { id, range } = sensor.device.settings.find((setting) => setting.key === key)!;
        return `c.${id} = ${range ? value : `p::configs::${valueName(id, value)}`};`;
      });
    const configs = configsOf(sensor).map(
      (config) => `[] { p::Configuration c; ${literal(config).join(" ")} return c; }()`,
    );
    const routes = sensor.device.routes
      .map(({ trigger, pin }) => `, p::routes::${trigger}_to_${pin}`)
      .join("");
    const si = sensor.device.sources.map(({ id }) => `s.${id}_si()`).join(", ");
    return `{ namespace p = hux::sensors::${partPath(sensor).join("::")};
      run_all<p::Part>({${configs.join(",\n")}}, [](const p::Sample& s) { return p::Sample{${si}}; }${routes}); }`;
  });
  const includes = sensors.map((sensor) => `#include <${partHeaderPath(sensor)}>`);
  return `${includes.join("\n")}\n#include "${root}test/runtime/sensor/parity.hpp"\nint main() {\n${calls.join("\n")}\n}`;
}

describe("the TypeScript and C++ drivers", () => {
  const expected: string[] = [];
  before(async () => {
    for (const sensor of sensors) {
      for (const kind of busesOf(sensor)) {
        const configs = configsOf(sensor);
        expected.push(`${sensor.part} ${kind}`);
        await script(sensor, kind, configs, -1, expected);
        for (const some of [configs.slice(0, 2), ...configs.map((config) => [config])]) {
          for (let fault = 0; (await script(sensor, kind, some, fault, expected)) > fault; fault++);
        }
      }
    }
  });

  it("meet every kind of failure in the script", () => {
    expect([...new Set(expected)]).to.include.members([
      "bus-error",
      "timeout",
      "not-configured",
      "invalid-configuration",
    ]);
  });

  for (const compiler of compilers) {
    it(`give the same traffic, values and errors for every part, value, bus and fault, with ${compiler}`, function () {
      needs(this, compiler);
      const workspace = new Workspace();
      succeeds(workspace.sensorloom("generate", oddPart, "--cpp", "."));
      const flags = compiler === "g++" ? ["-std=c++17", "-pedantic"] : ["-std=c++20", ...sanitizers];
      const found = runCpp(workspace, compiler, cppMain(), flags).trimEnd().split("\n");
      const first = expected.findIndex((line, index) => line !== found[index]);
      const around = (lines: string[]) => (first < 0 ? [] : lines.slice(Math.max(0, first - 10), first + 3));
      expect(around(found), `line ${first}`).to.deep.equal(around(expected));
      expect(found.length).to.equal(expected.length);
    });
  }
});
