// Knows which sources have a valid value and which a new one, and reads a sample.
import type { Expression, Statement } from "../../runtime/typescript/sensor/plan.js";
import { outcomesOf } from "../catalog/device/formula-analysis.js";
import {
  all,
  any,
  bits,
  choose,
  constantOf,
  joined,
  masked,
  minus,
  not,
  noted,
  plus,
  set,
  shiftedLeft,
  variable,
  wait,
  when,
} from "./expressions.js";
import { type Group, groupsOf, statedRates } from "./groups.js";
import { periodOf } from "./integers.js";
import { anyNumber, type Planner, type ProcedureParts } from "./planner.js";
import { gather, look, lowerSteps } from "./sequences.js";
import { requireRunning } from "./state.js";

/** A chip's clock may be slow, so a conversion is given an eighth more than its period. */
const slowClock = 1.125;
/** How long past two periods a read looks for a flag, since a sensor that was off takes time to start. */
const startUpUs = 100_000;
const unstatedPeriodUs = 500_000;
/** Up to this long, one limit for all settings saves a lookup. A flag ends the wait sooner in any case. */
const longestFixedLimitUs = 2_000_000;

const now: Expression = ["bus", "nowUs"];
const larger = (a: Expression, b: Expression): Expression => choose([">", a, b], a, b);

export class Sampling {
  readonly groups: readonly Group[];
  readonly allGroups: number;
  readonly #flagged: readonly Group[];
  readonly #timed: Group | undefined;
  readonly #isOneShot: Expression;

  constructor(private readonly planner: Planner) {
    this.#isOneShot = planner.integers.test(planner.part.isOneShot);
    this.groups = this.#isOneShot === 1 ? [] : groupsOf(planner.part);
    this.allGroups = 2 ** this.groups.length - 1;
    this.#flagged = this.groups.filter(({ ready }) => ready);
    this.#timed = this.groups.find(({ ready }) => !ready);
  }

  /** The bit of the group that has no flag. Any change of registers may restart its conversion. */
  get timedBit(): number {
    return this.#timed?.bit ?? 0;
  }

  /** Follows a change of settings. `rescaled` are the groups whose values in the chip are now wrong. */
  restart(rescaled: Expression): Statement[] {
    const { planner } = this;
    const [running, stale, fresh] = [this.#mask("running"), this.#mask("stale"), this.#mask("fresh")];
    const affected = variable(this.#mask("affected"));
    const noPause = this.#hasPause ? [set(this.#pause, 0)] : [];
    if (this.groups.length === 0) return noPause;
    const isOn = this.groups.map(({ isOn, bit }) => choose(planner.integers.test(isOn), bits(bit), bits(0)));
    const isEverything = constantOf(rescaled) === this.allGroups;
    const restarted = [
      ...this.#clearFlags(),
      ...(this.#timed
        ? when(isEverything ? 1 : masked(affected, this.timedBit), this.#startPause(this.#conversionUs()))
        : []),
    ];
    const switchOn = set(running, joined(...isOn));
    if (isEverything)
      return [switchOn, set(stale, rescaled), set(fresh, 0), ...when(this.#isOneShot, noPause, restarted)];
    return [
      set(
        "affected",
        joined(rescaled, minus(bits(this.allGroups), variable(running))),
        "A source that was off has no value either.",
      ),
      switchOn,
      set("affected", ["&", affected, variable(running)]),
      ...when(affected, [
        set(stale, joined(variable(stale), affected)),
        set(fresh, 0),
        ...when(this.#isOneShot, noPause, restarted),
      ]),
    ];
  }

  dataReady(): ProcedureParts {
    const { planner } = this;
    const isReady = planner.variable("is_ready", 1, "The result of data_ready.");
    const isDue = this.#hasPause
      ? any(not(["bus", "hasClock"]), [">=", this.#elapsed, variable(this.#pause)])
      : 1;
    const asFlag = (test: Expression): Expression => choose(test, 1, 0);
    const continuous = (): Statement[] => {
      const [running, stale, fresh] = [this.#mask("running"), this.#mask("stale"), this.#mask("fresh")].map(
        variable,
      ) as [Expression, Expression, Expression];
      const missing: Expression = ["&", running, minus(stale, ["&", stale, fresh])];
      return [
        ...this.#noteFlags(),
        ...(this.#timed ? when(isDue, [set("fresh", joined(fresh, bits(this.timedBit)))]) : []),
        set(isReady, asFlag(all(["&", ["&", fresh, running], this.#pacingBit()], ["==", missing, 0]))),
      ];
    };
    return {
      note: "Whether the fastest running source has a new value, and every other one a valid value.",
      body: [
        set(isReady, 0),
        ...requireRunning(planner),
        ...when(this.#isOneShot, [set(isReady, asFlag(isDue))], this.groups.length > 0 ? continuous() : []),
      ],
    };
  }

  read(): ProcedureParts {
    const { planner } = this;
    const { measure, acknowledge, reads, sampleReplies, quirks } = planner.part;
    const rates =
      this.#timed?.rate === undefined || this.#isOneShot !== 0
        ? statedRates(planner.part).slice(0, 1)
        : [this.#timed.rate];
    const periodUs = rates.length > 0 ? planner.integers.atLeast(periodOf(rates[0]!), 1e6, "period_us") : 0;
    // A single measurement is part of its period, so that period starts before it.
    const pause = this.#hasPause ? this.#startPause(periodUs) : [];
    return {
      note: "Reads one sample into the frame, once every running source has a valid value.",
      body: [
        ...requireRunning(planner),
        ...when(
          this.#isOneShot,
          [...pause, ...noted("measure:", lowerSteps(planner, measure))],
          [...this.#awaitConversion(), ...this.#awaitFlags()],
        ),
        ...(this.groups.length > 0 ? [set(this.#mask("stale"), 0), set(this.#mask("fresh"), 0)] : []),
        ...noted("acknowledge:", lowerSteps(planner, acknowledge)),
        ...(quirks.read_twice ? gather(planner, "frame", reads, sampleReplies) : []),
        ...gather(planner, "frame", reads, sampleReplies),
        ...(this.#timed ? when(not(this.#isOneShot), pause) : []),
      ],
    };
  }

  #mask(name: "running" | "stale" | "fresh" | "affected"): string {
    const notes = {
      running: "that are on",
      stale: "that have had no sample since a change of settings",
      fresh: "that have a sample which has not been read",
      affected: "that the current change affects",
    };
    const legend =
      name === "running" ? ` Bit 0 up: ${this.groups.map(({ sources }) => sources[0]!.id).join(", ")}.` : "";
    return this.groups.length === 0
      ? name
      : this.planner.variable(name, this.allGroups, `The groups of sources ${notes[name]}.${legend}`);
  }

  get #hasPause(): boolean {
    return this.#timed !== undefined || this.#isOneShot !== 0;
  }

  get #pause(): string {
    return this.planner.variable("pause_us", anyNumber, "How long after since_us the next sample is due.");
  }

  get #elapsed(): Expression {
    return minus(
      now,
      variable(
        this.planner.variable(
          "since_us",
          anyNumber,
          "When the settings changed, or the last sample was read.",
        ),
      ),
    );
  }

  #startPause(microseconds: Expression): Statement[] {
    return [set("since_us", now), set(this.#pause, microseconds)];
  }

  #periodUs({ rate }: Pick<Group, "rate">, factor = 1): Expression {
    return this.planner.integers.atLeast(
      periodOf(rate ?? 0),
      1e6 * factor,
      factor === 1 ? "period_us" : "conversion_us",
    );
  }

  /** From a change of settings to the first sample of the slowest among some groups' sources. */
  #conversionUs(groups: readonly Group[] = [this.#timed!]): Expression {
    const { part, integers } = this.planner;
    if (part.conversionMs !== undefined) return integers.atLeast(part.conversionMs, 1000, "conversion_us");
    const rates = statedRates({ ...part, sources: groups.flatMap(({ sources }) => sources) });
    const times = rates.map((rate) => this.#periodUs({ rate }, slowClock));
    return times.length === 0 ? 0 : times.reduce(larger);
  }

  /** The fastest running group, and the first of equals. */
  #pacingBit(): Expression {
    const candidates = this.groups.filter(({ canPace }) => canPace);
    // A source that is off has the period 0. Subtracting 1 wraps that round to the longest period.
    const rank = (group: Group): Expression => minus(this.#periodUs(group), 1);
    return candidates.slice(0, -1).reduceRight(
      (otherwise, group, index) => {
        const beats = (other: Group): Expression =>
          JSON.stringify(other.rate) === JSON.stringify(group.rate) ? 1 : ["<=", rank(group), rank(other)];
        return choose(all(...candidates.slice(index + 1).map(beats)), bits(group.bit), otherwise);
      },
      bits(candidates.at(-1)!.bit),
    );
  }

  /** Reads each register or reply that holds flags. Some clear when they are read, so what is seen is kept. */
  #noteFlags(): Statement[] {
    const { planner } = this;
    return planner.call("note_flags", () => {
      const [stale, fresh] = [this.#mask("stale"), this.#mask("fresh")];
      const placeOf = ({ ready }: Group): string => ready!.reply ?? `${ready!.at} ${ready!.size ?? 1}`;
      const places = [...new Set(this.#flagged.map(placeOf))].map((place) =>
        this.#flagged.filter((group) => placeOf(group) === place),
      );
      const body = places.flatMap((groups) => {
        const seen = groups.map(({ ready, bit }) => {
          const { found } = look(planner, ready!);
          if (ready!.equals === undefined && ready!.mask === bit) return found;
          return choose(
            ready!.equals === undefined ? found : ["==", found, bits(ready!.equals)],
            bits(bit),
            bits(0),
          );
        });
        return [
          ...look(planner, groups[0]!.ready!).statements,
          set(fresh, joined(variable(fresh), joined(...seen))),
        ];
      });
      const valid: Expression = this.#timed
        ? masked(variable(fresh), this.allGroups - this.timedBit)
        : variable(fresh);
      const update = set(stale, minus(variable(stale), ["&", variable(stale), valid]));
      return {
        note: "Notes which sources have a new sample.",
        body: body.length > 0 ? [...body, update] : [],
      };
    });
  }

  /** Flags that are up now were raised by samples from before the change. */
  #clearFlags(): Statement[] {
    const { planner } = this;
    const flags = this.#flagged.map(({ ready }) => JSON.stringify(ready));
    const sharing = this.#flagged.filter(
      (_, index) => flags.filter((flag) => flag === flags[index]).length > 1,
    );
    if (!this.#flagged.some(({ ready }) => ready!.reply === undefined)) return [];
    return [
      ...noted(
        "One flag serves sources of different rates, so it cannot show that the slower has caught up.",
        wait(sharing.length > 0 ? this.#conversionUs(sharing) : 0),
      ),
      ...noted("Throw away the sample from before the change, to clear its flags.", [
        ...lowerSteps(planner, planner.part.acknowledge),
        ...gather(planner, "frame", planner.part.reads, []),
      ]),
    ];
  }

  #awaitConversion(): Statement[] {
    if (!this.#timed) return [];
    const pause = variable(this.#pause);
    const elapsed = this.planner.variable(
      "elapsed_us",
      anyNumber,
      "The time since since_us; 0 on a bus with no clock.",
    );
    return when(
      masked(["&", variable(this.#mask("stale")), variable(this.#mask("running"))], this.timedBit),
      [
        set(elapsed, this.#elapsed),
        ...when(["<", variable(elapsed), pause], wait(minus(pause, variable(elapsed)))),
      ],
    );
  }

  /** Looks after 1, 2, 4… ms. Once the conversion time has passed, the sample is taken to be there, flag or no flag. */
  #awaitFlags(): Statement[] {
    const { planner } = this;
    if (this.#flagged.length === 0) return [];
    const name = planner.variable(
      "interval_us",
      anyNumber,
      "The next pause of a read that waits for a flag.",
    );
    const interval = variable(name);
    const waiting: Expression = ["&", variable(this.#mask("stale")), variable(this.#mask("running"))];
    const isWaiting = this.#timed ? masked(waiting, this.allGroups - this.timedBit) : waiting;
    return [
      set(name, 500),
      {
        while: all(isWaiting, ["<", interval, this.#flagLimitUs()]),
        do: [...this.#noteFlags(), set(name, shiftedLeft(interval, 1)), ...when(isWaiting, wait(interval))],
      },
    ];
  }

  /** The pauses add up to about twice the last, so this limit lets at least two conversions pass. */
  #flagLimitUs(): Expression {
    const { part } = this.planner;
    const seconds =
      part.conversionMs === undefined
        ? this.#flagged.map(({ rate }) => periodOf(rate ?? 1e6 / unstatedPeriodUs))
        : [["/", part.conversionMs, 1000] as const];
    const longestUs =
      1e6 * Math.max(...seconds.flatMap((time) => outcomesOf(time, part.settings) ?? Infinity));
    return longestUs <= longestFixedLimitUs
      ? Math.ceil(longestUs) + startUpUs
      : plus(this.#conversionUs(this.#flagged), startUpUs);
  }
}
