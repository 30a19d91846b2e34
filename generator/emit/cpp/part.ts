import { hex } from "../../../runtime/typescript/hex.js";
import { countBounds, widthOf } from "../../../runtime/typescript/sensor/decode.js";
import type {
  Field,
  Fifo,
  PartDescription,
  Reading,
  Setting,
  SettingsRegister,
  Step,
  Transfer,
} from "../../../runtime/typescript/sensor/description.js";
import { cppIdentifier } from "../../cpp-names.js";
import type { PartSensor } from "../../catalog/catalog.js";
import { valueName } from "../../catalog/device/names.js";
import { pascalCase } from "../../catalog/identifiers.js";
import { banner } from "../banner.js";
import { render } from "../template.js";
import { FormulaPrinter } from "./formula.js";

/** A part's maker, if it has one, and its name, as C++ spells them in namespaces and paths. */
export function cppPath({ org, part }: PartSensor): string[] {
  return (org ? [org, part] : [part]).map(cppIdentifier);
}

/** The path by which a part's header is included. */
export function partHeaderPath(sensor: PartSensor): string {
  return `sensorloom/parts/${cppPath(sensor).join("/")}.hpp`;
}

/** The type of a setting, within its part's namespace. */
export function settingType({ id }: Setting): string {
  return `configs::${pascalCase(id)}`;
}

function field({ at, mask, size, bigEndian }: Field): string {
  return `{${hex(at)}, ${hex(mask)}${size ? `, ${size}, ${String(bigEndian)}` : ""}}`;
}

function step(action: Step): string {
  if ("write" in action) return `{sl::Action::write, ${field(action.write)}, ${hex(action.value)}, 0}`;
  if ("poll" in action)
    return `{sl::Action::poll, ${field(action.poll)}, ${hex(action.until)}, ${action.timeoutMs}}`;
  return `{sl::Action::wait, {0, 0}, 0, ${action.waitMs}}`;
}

const transfer = ({ at, length }: Transfer): string => `{${hex(at)}, ${length}}`;

function table(type: string, name: string, items: readonly string[]): string {
  const list = items.length > 0 ? `{{${items.join(", ")}}}` : "{}";
  return `static constexpr std::array<${type}, ${items.length}> ${name}${list};`;
}

function count(reading: Reading): string {
  if (reading.pieces.length === 0) return "0.0f";
  let to = widthOf(reading);
  const pieces = reading.pieces.map(
    ({ offset, shift, width }) => `sl::bits(bytes[${offset}], ${shift}, ${width}, ${(to -= width)})`,
  );
  return reading.signed
    ? `sl::signed_count(${pieces.join(" | ")}, ${widthOf(reading)})`
    : `sl::unsigned_count(${pieces.join(" | ")})`;
}

const isSigned = ({ range }: Setting): boolean => range !== undefined && range.min < 0;

function widthIn(registers: readonly SettingsRegister[], { key }: Setting): number {
  return registers
    .flatMap(({ holds }) => holds)
    .reduce((sum, piece) => sum + (piece.key === key ? piece.width : 0), 0);
}

function settingView(setting: Setting, { registers }: PartDescription): object {
  const { id, choices, range } = setting;
  const pieces = registers.flatMap(({ holds }, index) =>
    holds
      .filter(({ key }) => key === setting.key)
      .map(({ from, width, shift }) => `sl::bits(image[${index}], ${shift}, ${width}, ${from})`),
  );
  return {
    ...setting,
    name: pascalCase(id),
    storage: choices.some(({ code }) => code > 0xff) ? "std::uint16_t" : "std::uint8_t",
    initial: range ? setting.default : `configs::${valueName(id, setting.default)}`,
    choices: choices.map(({ value, code }) => ({
      constant: valueName(id, value),
      code,
      text: String(value),
      number: typeof value === "number" ? value : 0,
      isWord: typeof value === "string",
    })),
    storedCode:
      pieces.length > 0 &&
      `sl::with_sign(${pieces.join(" | ")}, ${isSigned(setting) ? widthIn(registers, setting) : 32})`,
    aliases: choices.flatMap(({ code, also = [] }) => also.map((alias) => `{${alias}, ${code}}`)).join(", "),
  };
}

function fifoView(fifo: Fifo, part: PartDescription): object {
  const register = part.registers.find(({ holds }) => holds.some(({ key }) => key === fifo.mode))!;
  const { width, shift } = register.holds.find(({ key }) => key === fifo.mode)!;
  const mode = part.settings.find(({ key }) => key === fifo.mode)!;
  return {
    status: transfer(fifo.status),
    word: transfer(fifo.word),
    numbers: { level: count(fifo.level), overrun: count(fifo.overrun), tag: count(fifo.tag) },
    modeField: field({ ...register, mask: (2 ** width - 1) * 2 ** shift }),
    mode: `sl::code_at(config.${mode.id}, ${shift})`,
    off: mode.choices.find(({ value }) => value === fifo.off)!.code * 2 ** shift,
    tagTable: table(
      "int",
      "tags",
      fifo.tags.map(({ tag }) => String(tag)),
    ),
    tags: fifo.tags.map(({ tag, readings }) => ({
      tag,
      counts: part.sources.map(({ id }) => (Object.hasOwn(readings, id) ? count(readings[id]!) : "sl::nan")),
    })),
  };
}

/** A register's settings as one expression. Only a code that is signed, or split between fields, needs masking. */
function registerBits({ holds }: SettingsRegister, part: PartDescription): string {
  const pieces = holds.map(({ key, from, width, shift }) => {
    const setting = part.settings.find((candidate) => candidate.key === key)!;
    return isSigned(setting) || width < widthIn(part.registers, setting)
      ? `sl::bits(config.${setting.id}, ${from}, ${width}, ${shift})`
      : `sl::code_at(config.${setting.id}, ${shift})`;
  });
  return pieces.join(" | ");
}

function tables(part: PartDescription): string[] {
  const steps = {
    reset: part.reset,
    init: part.init,
    before_change: part.beforeChange,
    after_change: part.afterChange,
  };
  return [
    table("std::uint8_t", "identity", part.identity?.bytes.map((byte) => hex(byte)) ?? []),
    ...Object.entries(steps).map(([name, list]) => table("sl::Step<Word>", name, list.map(step))),
    table("sl::Field<Word>", "registers", part.registers.map(field)),
    table(
      "sl::Field<Word>",
      "route_fields",
      part.routes.map((route) => field(route.field)),
    ),
    table("sl::Transfer", "reads", part.reads.map(transfer)),
    table("sl::Transfer", "calibration_reads", part.calibrationReads.map(transfer)),
  ];
}

function hasWideRegisters(part: PartDescription): boolean {
  const steps = [
    part.reset,
    part.init,
    part.beforeChange,
    part.afterChange,
    ...part.routes.map(({ setup }) => setup),
  ].flat();
  return [
    ...part.registers,
    ...part.routes.map((route) => route.field),
    ...part.sources.map(({ ready }) => ready),
    ...steps.map((action) => ("write" in action ? action.write : "poll" in action ? action.poll : undefined)),
  ].some((register) => register?.size);
}

/** A part's configuration, sample and driver tables, as a C++17 header. */
export function partHeader(sensor: PartSensor): string {
  const part = sensor.device;
  const printer = new FormulaPrinter(part);
  return render("part.hpp.njk", {
    banner: banner([sensor]),
    description: sensor.description,
    namespace: ["hux", "sensors", ...cppPath(sensor)].join("::"),
    part,
    word: hasWideRegisters(part) ? "std::uint32_t" : "std::uint8_t",
    tables: tables(part),
    settings: part.settings.map((setting) => settingView(setting, part)),
    scaling: part.settings.filter(({ scales }) => scales),
    constraints: part.constraints.map(({ require, because }) => ({
      because,
      test: printer.condition(require),
    })),
    image: part.registers.map((register) => registerBits(register, part)),
    alwaysWrittenFrom: part.registers.filter(({ always }) => !always).length,
    hasReadyFlags: part.sources.some(({ ready }) => ready),
    calibration: Object.entries(part.calibration).map(([name, reading]) => ({ name, count: count(reading) })),
    formulas: Object.entries(part.formulas).map(([name, formula]) => ({
      name,
      value: printer.number(formula),
    })),
    sources: part.sources.map((source) => ({
      ...source,
      ready: field(source.ready ?? { at: 0, mask: 0 }),
      count: source.reading && count(source.reading),
      value: printer.number(source.value ?? NaN),
      limits: [
        source.rate ?? NaN,
        source.range ?? 0,
        source.line?.step ?? 0,
        source.line?.zero ?? 0,
        ...Object.values(countBounds(source.reading)),
      ]
        .map((formula) => printer.number(formula))
        .join(", "),
    })),
    routes: part.routes.map((route) => ({
      name: `${route.trigger}_to_${route.pin}`,
      field: field(route.field),
      setup: table("sl::Step<Part::Word>", "setup", route.setup.map(step)),
    })),
    fifo: part.fifo && fifoView(part.fifo, part),
    // Last, because printing the formulas fills it.
    lookups: [...printer.lookups.values()].map((lookup) => ({
      ...lookup,
      type: settingType(lookup.setting),
    })),
  });
}
