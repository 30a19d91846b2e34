// A part's driver as C99. The C++ header holds the same text, apart from the calls that only C programs make.
import {
  hasDriver,
  partFormat,
  type PartDescription,
} from "../../../runtime/typescript/sensor/description.js";
import type { Variable } from "../../../runtime/typescript/sensor/plan.js";
import type { PartSensor } from "../../catalog/catalog.js";
import { cppIdentifier } from "../../cpp-names.js";
import { planOf } from "../../plan/plan.js";
import { banner } from "../banner.js";
import type { OutputFile } from "../output-file.js";
import { render } from "../template.js";
import { callViews } from "./calls.js";
import { Lookups } from "./lookups.js";
import { cMember, CNames, cPrefix } from "./names.js";
import { declaration, ProcedurePrinter, resumeSlots } from "./procedures.js";
import { SamplePrinter } from "./samples.js";
import { settingViews } from "./settings.js";

/** A part's maker, if it has one, and its name, as C and C++ spell them in paths and namespaces. */
export function partPath({ org, part }: PartSensor): string[] {
  return (org ? [org, part] : [part]).map(cppIdentifier);
}

/** The path by which a part's C header is included. */
export function cHeaderPath(sensor: PartSensor): string {
  return `sensorloom/parts/${partPath(sensor).join("/")}.h`;
}

/** Prints one part's C. Whatever else uses its formulas must be printed before `view` is called. */
export class CPart {
  readonly names: CNames;
  readonly printer: SamplePrinter;
  readonly #lookups: Lookups;

  constructor(
    private readonly part: PartDescription,
    prefix: string,
  ) {
    this.names = new CNames(part, prefix);
    this.#lookups = new Lookups(this.names);
    this.printer = new SamplePrinter(part, this.names, this.#lookups);
  }

  /** What `types.h.njk` and `steps.h.njk` take as `c`. */
  view(): object {
    const { part, names, printer } = this;
    const view = {
      prefix: names.prefix,
      settings: settingViews(part, names),
      rules: part.constraints.map(({ require, because }) => ({ because, test: printer.test(require) })),
      sources: part.sources.map((source) => ({
        ...source,
        member: cMember(source.id),
        value: printer.value(source),
      })),
      driver: hasDriver(part) && this.#driverView(),
    };
    const routes = part.routes.map(({ trigger, pin }) => names.constant(`${trigger}_to_${pin}`));
    return {
      ...view,
      routes,
      // These come last, because printing the rest fills them.
      lookups: this.#lookups.functions,
      constants: [...this.#lookups.constants]
        .filter(([name]) => !routes.includes(name))
        .sort(([a], [b]) => (a < b ? -1 : 1)),
      calibration: [...this.#lookups.calibration].map((name) => ({
        name,
        count: printer.count("calibration", part.calibration[name]!),
      })),
    };
  }

  #driverView(): object {
    const { part, names, printer } = this;
    const plan = planOf(part);
    const slots = resumeSlots(plan);
    // The shortest instructions reach only the start of a struct, and for single bytes the least far.
    const isByte = (variable: Variable): boolean => "max" in variable && variable.max <= 0xff;
    const members = (variables: readonly Variable[]): object[] =>
      variables.map((variable) => ({ note: variable.note, declaration: declaration(variable) }));
    return {
      bytes: members(plan.variables.filter(isByte)),
      numbers: members(plan.variables.filter((variable) => "max" in variable && !isByte(variable))),
      buffers: members(plan.variables.filter((variable) => "length" in variable)),
      slots: Math.max(0, ...slots.values()) + 1,
      procedures: Object.keys(plan.procedures).map((name) =>
        new ProcedurePrinter(plan, name, slots, names, this.#lookups).print(),
      ),
      counts: printer.counts(),
      formulas: Object.entries(part.formulas).map(([name, formula]) => ({
        name,
        value: printer.formulas.number(formula),
      })),
      fifo: part.fifo && { tag: printer.count("bytes", part.fifo.tag), words: printer.fifoWords() },
    };
  }
}

/** A header for each part. Paths are relative to the include folder. */
export function cHeaders(sensors: readonly PartSensor[]): OutputFile[] {
  return sensors.map((sensor) => {
    const part = sensor.device;
    const c = new CPart(part, cPrefix(part));
    const text = render("part.h.njk", {
      banner: banner([sensor]),
      description: sensor.description,
      guard: `SENSORLOOM_PARTS_${partPath(sensor).join("_").toUpperCase()}_H`,
      format: partFormat,
      part,
      addresses:
        part.i2c?.addresses.map((address, index) => [
          c.names.constant(index === 0 ? "i2c_address" : `i2c_address_${index + 1}`),
          address,
        ]) ?? [],
      spiMode: c.names.constant("spi_mode"),
      calls: callViews(part, c.names.prefix),
      c: c.view(),
    });
    return { path: cHeaderPath(sensor), text };
  });
}
