// Exercises a TypeScript driver, and writes down each action for bench.hpp to repeat and all that came of it.
import { partOf } from "../../../../generator/plan/plan.js";
import {
  type Driver,
  DriverError,
  type Resumable,
  SimulatedDevice,
} from "../../../../runtime/typescript/index.js";
import { brokenConstraints } from "../../../../runtime/typescript/sensor/configuration.js";
import { countBounds } from "../../../../runtime/typescript/sensor/decode.js";
import type { PartDescription, Settings } from "../../../../runtime/typescript/sensor/description.js";
import { sourceLimits } from "../../../../runtime/typescript/sensor/limits.js";

type Values = Partial<Record<string, number>>;
export interface Transcript {
  readonly script: string[];
  readonly log: string[];
}

const [float, word] = ((buffer) => [new Float32Array(buffer), new Uint32Array(buffer)])(new ArrayBuffer(4));
function bits(value: number) {
  float[0] = value + 0;
  return Number.isNaN(value) ? "nan" : word[0];
}

class Trial {
  readonly device;
  readonly driver: Driver;
  transfers = 0;
  #untilFault = -1;
  #untilNoise = -1;
  #feed: Values | undefined;
  #seed = 1;

  constructor(
    readonly part: ReturnType<typeof partOf>,
    index: number,
    kind: "i2c" | "spi",
    maxTransfer: number,
    private readonly transcript: Transcript,
  ) {
    this.device = new SimulatedDevice(part);
    const inner = this.device[kind]();
    const address = kind === "i2c" ? part.description.i2c!.addresses[0]! : -1;
    const transfer = (...args: [...address: number[], write: Uint8Array, length: number]) => {
      const [write, length] = args.slice(-2) as [Uint8Array, number];
      transcript.log.push([">", address, ...write, length].join(" "));
      this.transfers++;
      const isNoisy = this.#untilNoise-- === 0;
      if (this.#untilFault-- === 0) throw new Error("fault");
      const reply = Reflect.apply(inner.transfer, inner, args) as Uint8Array;
      if (isNoisy && length > 0) reply[0]! ^= 0x10;
      return reply;
    };
    this.driver = part.driver({
      kind,
      transfer,
      delay: (us) => this.#wait(us),
      ...(maxTransfer && { maxTransfer }),
    });
    this.note("part", [index, address, maxTransfer]);
  }

  note(name: string, numbers: readonly number[] = []) {
    this.transcript.script.push([name, numbers.length, ...numbers].join(" "));
  }

  #wait(microseconds: number) {
    this.transcript.log.push(`wait ${microseconds}`);
    void this.device.i2c().delay(microseconds);
    if (this.#feed) this.device.setCounts(this.#feed);
  }

  /** A byte. */
  random = () => (this.#seed = (Math.imul(this.#seed, 1664525) + 1013904223) >>> 0) >>> 24;

  numbers = (values: Values) => this.part.description.sources.map(({ id }) => values[id] ?? NaN);

  codes(config: Settings) {
    return this.part.description.settings.map(({ key, choices, range }) =>
      range ? Number(config[key]) : choices.find(({ value }) => value === config[key])!.code,
    );
  }

  show = (values: Values) => this.transcript.log.push(this.numbers(values).map(bits).join(" "));

  spoil(how: "fault" | "noise", transfer: number) {
    this.note(how, [transfer]);
    if (how === "fault") this.#untilFault = transfer;
    else this.#untilNoise = transfer;
  }

  counts() {
    const counts = this.part.description.sources.map(({ id, reading }) => {
      const { lowest, highest } = countBounds(reading);
      return [
        id,
        Math.fround(
          Math.floor(lowest + ((this.random() * 256 + this.random()) / 65536) * (highest - lowest)),
        ),
      ];
    });
    return Object.fromEntries(counts) as Values;
  }

  /** Has the device measure during every wait, or stop doing so. */
  feed(isOn = true) {
    this.#feed = isOn ? this.counts() : undefined;
    this.note("feed", this.#feed && this.numbers(this.#feed));
  }

  async resumed<Result>(call: Resumable<Result>) {
    for (let progress = await call.resume(); ; progress = await call.resume()) {
      if (progress.isDone) return progress.result;
      this.#wait(progress.waitUs);
    }
  }

  async call<Result>(
    name: string,
    numbers: number[],
    work: Promise<Result>,
    show?: (result: Result) => void,
  ) {
    this.note(name, numbers);
    try {
      const result = await work;
      show?.(result);
      this.transcript.log.push(`${name} ok`);
    } catch (error) {
      if (!(error instanceof DriverError)) throw error;
      this.transcript.log.push(`${name} ${error.code}`);
    }
  }

  change(name: "init" | "configure" | "reconfigure", changes: Settings = {}) {
    const config = { ...this.part.defaults, ...changes };
    return this.call(name, this.codes(config), this.driver[name](config));
  }

  plain(name: "probe" | "reset" | "refresh") {
    return this.call(name, [], this.driver[name]());
  }

  read = () => this.call("read", [], this.driver.read(), this.show);

  showNumber = (value: number | boolean) => this.transcript.log.push(String(Number(value)));
}

/** Every value of every setting: with the defaults, and where that breaks a rule, also with a way round it. */
function configsOf(device: PartDescription, defaults: Settings) {
  const all = device.settings.flatMap(({ key, choices, range }) =>
    (range ? [range.min, range.max] : choices.map(({ value }) => value)).map((value) => ({ [key]: value })),
  );
  const allowed = (config: Settings) => brokenConstraints(device, { ...defaults, ...config }).length === 0;
  const repaired = (config: Settings) => all.map((other) => ({ ...other, ...config })).find(allowed) ?? [];
  return all.flatMap((config) => (allowed(config) ? config : [config, repaired(config)].flat()));
}

async function optionalCalls(trial: Trial) {
  const { device, driver, part, show, showNumber } = trial;
  const { sources, routes, fifo, mlc } = part.description;
  for (const [index, { trigger, pin }] of routes.entries())
    for (const on of [true, false]) await trial.call("route", [index, +on], driver.route(trigger, pin, on));
  if (fifo) {
    const mode = part.description.settings.find(({ key }) => key === fifo.mode)!;
    await trial.change("reconfigure", {
      [mode.key]: mode.choices.findLast(({ value }) => value !== fifo.off)!.value,
    });
    const values = Object.fromEntries(
      sources.filter(({ line }) => line).map(({ id }) => [id, (trial.random() - 128) / 8]),
    );
    for (const action of ["setSample", "pushFifo"] as const) {
      trial.note(action === "setSample" ? "set_sample" : "push_fifo", trial.numbers(values));
      device[action](values);
    }
    await trial.call("read_fifo", [], driver.readFifo(), ({ words, overrun }) => [
      words.map(show),
      showNumber(overrun),
    ]);
  }
  if (mlc) {
    const { at, select } = mlc.bank;
    const program = [[0x10, 0], [at, select], [0x05, 0x10], { waitMs: 5 }, [at, 0], [0x10, 0x28]] as const;
    const numbers = [
      6,
      ...program.flatMap((step) => ("waitMs" in step ? [0, 0, step.waitMs] : [...step, 0])),
    ];
    await trial.call("load_program", numbers, driver.loadProgram(program));
    await trial.call("begin_load_program", numbers, trial.resumed(driver.begin.loadProgram(program)));
    await trial.call("read_results", [], driver.readResults(2), ([a, b]) => showNumber(a! * 256 + b!));
  }
}

/** Makes every call there is, in both forms, with a power dip on the way. */
async function everyCall(trial: Trial, config: Settings) {
  const { device, driver, part, show, showNumber } = trial;
  const { begin } = driver;
  const codes = (changes: Settings) => trial.codes({ ...part.defaults, ...changes });
  await trial.read();
  await trial.change("init");
  trial.feed();
  await trial.call("data_ready", [], driver.dataReady(), showNumber);
  await trial.call("begin_read", [], trial.resumed(begin.read()), show);
  await trial.call(
    "begin_reconfigure",
    codes(config),
    trial.resumed(begin.reconfigure({ ...part.defaults, ...config })),
  );
  await trial.call("read_frame", [], driver.readFrame(), (frame) => show(part.decode(frame)));
  await trial.call("begin_data_ready", [], trial.resumed(begin.dataReady()), showNumber);
  await trial.change("configure");
  await trial.call("read_counts", [], driver.readCounts(), (counts) => trial.numbers(counts).map(showNumber));
  await trial.call("check_health", [], driver.checkHealth());
  await optionalCalls(trial);
  await trial.plain("refresh");
  trial.note("dip");
  device.powerCycle();
  await trial.call("begin_check_health", [], trial.resumed(begin.checkHealth()));
  await trial.call("begin_init", codes({}), trial.resumed(begin.init()));
  await trial.read();
}

/** Changes to each value, first undisturbed and then with a fault at each transfer in turn. */
async function everyValue(trial: Trial, configs: Settings[], transcript: Transcript) {
  const { device, part } = trial;
  for (const { at, length } of part.description.addressing === "bytes"
    ? part.description.calibrationReads
    : []) {
    for (let byte = 0; byte < length; byte++) {
      const value = trial.random();
      trial.note("poke", [at + byte, value]);
      device.poke(at + byte, [value]);
    }
  }
  await trial.change("init");
  for (const config of configs) {
    const whole = { ...part.defaults, ...config };
    trial.note("limits", trial.codes(whole));
    for (const source of part.description.sources)
      transcript.log.push(
        Object.values(sourceLimits(part.description, source, whole))
          .map(bits)
          .join(" "),
      );
    for (let fault = -1, transfers = 0; fault < transfers; fault++) {
      trial.feed();
      trial.spoil("fault", fault);
      const before = trial.transfers;
      await trial.change("reconfigure", config);
      await trial.read();
      if (fault < 0) transfers = trial.transfers - before;
      trial.spoil("fault", -1);
      await trial.change("reconfigure");
    }
  }
}

export async function exercise(description: PartDescription, index: number, transcript: Transcript) {
  const part = partOf(description);
  const configs = configsOf(description, part.defaults);
  for (const kind of (["i2c", "spi"] as const).filter((bus) => description[bus])) {
    const start = (maxTransfer = 0) => new Trial(part, index, kind, maxTransfer, transcript);
    await everyValue(start(), configs, transcript);
    await everyCall(start(8), configs.at(-1) ?? {});

    const calm = start();
    await everyCall(calm, configs.at(-1) ?? {});
    for (const how of description.checksum ? (["fault", "noise"] as const) : (["fault"] as const)) {
      for (let transfer = 0; transfer < calm.transfers; transfer++) {
        const trial = start();
        trial.spoil(how, transfer);
        await everyCall(trial, configs.at(-1) ?? {});
      }
    }

    const last = start();
    const counts = last.counts();
    last.note("to_si", last.numbers(counts));
    last.show(part.toSi(counts as Record<string, number>));
    await last.change("init");
    await last.read();
    last.note("hang");
    last.device.hangs = true;
    await last.plain("reset");
    await last.plain("probe");
  }
}
