import { matchValue } from "../../../runtime/typescript/sensor/configuration.js";
import { countBounds } from "../../../runtime/typescript/sensor/decode.js";
import {
  type Fifo,
  type Formula,
  hasDriver,
  partFormat,
  type PartDescription,
  type Setting,
  type SettingValue,
} from "../../../runtime/typescript/sensor/description.js";
import type { PartSensor } from "../../catalog/catalog.js";
import { valueName } from "../../catalog/device/names.js";
import { pascalCase } from "../../catalog/identifiers.js";
import { planOf } from "../../plan/plan.js";
import { banner } from "../banner.js";
import { cMember } from "../c/names.js";
import { CPart, partPath } from "../c/part.js";
import { render } from "../template.js";
import { cppFloat } from "./literals.js";
import { simulationView } from "./simulation.js";

/** The path by which a part's header is included. */
export function partHeaderPath(sensor: PartSensor): string {
  return `sensorloom/parts/${partPath(sensor).join("/")}.hpp`;
}

/** The type of a setting, within its part's namespace. */
export function settingType({ id }: Setting): string {
  return `configs::${pascalCase(id)}`;
}

function constant({ id, range }: Setting, value: SettingValue): string {
  if (!range) return `configs::${valueName(id, value)}`;
  return range.isReal ? cppFloat(Number(value)) : String(value);
}

function settingView(setting: Setting, c: CPart): object {
  const { id, choices } = setting;
  return {
    ...setting,
    name: pascalCase(id),
    member: cMember(id),
    cType: `${setting.range ? "" : "c::"}${c.names.settingType(setting)}`,
    storage: choices.some(({ code }) => code > 0xff) ? "std::uint16_t" : "std::uint8_t",
    initial: constant(setting, setting.default),
    choices: choices.map(({ value, code }) => ({
      constant: valueName(id, value),
      code,
      text: String(value),
      number: typeof value === "number" ? value : 0,
      isWord: typeof value === "string",
    })),
  };
}

/** Statements that turn `next`, a copy of `config`, into the settings with which the FIFO collects samples. */
function streamingStatements({ stream = {} }: Fifo, c: CPart): string[] {
  return Object.entries(stream).flatMap(([key, rule]) => {
    const setting = c.names.setting(key);
    if ("value" in rule) return [`next.${setting.id} = ${constant(setting, rule.value)};`];
    const model = c.names.setting(rule.like);
    return model.choices.flatMap(({ value }) => {
      const match = matchValue(setting, value);
      if (match === undefined) return [];
      return [
        `if (config.${model.id} == ${constant(model, value)}) next.${setting.id} = ${constant(setting, match)};`,
      ];
    });
  });
}

function fifoView(fifo: Fifo, { sources }: PartDescription, c: CPart): object {
  const mode = c.names.setting(fifo.mode);
  return {
    depth: fifo.depth,
    isOff: `config.${mode.id} == ${constant(mode, fifo.off)}`,
    streaming: streamingStatements(fifo, c),
    rates: fifo.tags.map(({ rate }) => c.printer.formulas.number(rate)),
    sources: fifo.tags.map(({ readings }) =>
      sources
        .slice(0, 32)
        .reduce((bits, { id }, index) => bits + (Object.hasOwn(readings, id) ? 2 ** index : 0), 0),
    ),
  };
}

/** A part's configuration, sample and driver, as a C++17 header with the part's C inside it. */
export function partHeader(sensor: PartSensor): string {
  const part = sensor.device;
  const c = new CPart(part, "part");
  const number = (formula: Formula = 0): string => c.printer.formulas.number(formula);
  const plan = hasDriver(part) ? planOf(part) : undefined;
  return render("part.hpp.njk", {
    banner: banner([sensor]),
    description: sensor.description,
    namespace: ["hux", "sensors", ...partPath(sensor)].join("::"),
    format: partFormat,
    part,
    settings: part.settings.map((setting) => settingView(setting, c)),
    sources: part.sources.map((source) => {
      const { rate = NaN, range, line, reading } = source;
      const limits = [rate, range, line?.step, line?.zero, ...Object.values(countBounds(reading))];
      return { ...source, member: cMember(source.id), limits: limits.map(number).join(", ") };
    }),
    pacing: [
      c.printer.formulas.condition(plan?.pacing.hasFlag ?? 0),
      number(plan?.pacing.flagRate),
      number(plan?.pacing.slowestRate),
    ].join(", "),
    routes: part.routes.map(({ trigger, pin }) => `${trigger}_to_${pin}`),
    fifo: part.fifo && fifoView(part.fifo, part, c),
    // A live run keeps one bit for each source.
    canStream: part.fifo?.stream !== undefined && part.sources.length <= 32,
    simulation: plan && simulationView(part, plan.simulation, c),
    c: c.view(),
  });
}
