import { measuredSignals } from "../../../runtime/typescript/mlc/signals.js";
import { type StatementStructures, StructureKind, VariableDeclarationKind } from "ts-morph";
import {
  hasDriver,
  type PartDescription,
  type Setting,
} from "../../../runtime/typescript/sensor/description.js";
import type { PartSensor } from "../../catalog/catalog.js";
import { planOf } from "../../plan/plan.js";
import { banner } from "../banner.js";
import { settingComment, sourceComment } from "../member-comments.js";
import { tsComment, tsKey, tsValue } from "./literals.js";
import { printModule } from "./module.js";

/** Past this, `WholeNumber` would meet the compiler's recursion limit. */
const largestLiteralRange = 999;

const union = (values: readonly unknown[]): string =>
  values.map((value) => tsValue(value)).join(" | ") || "never";

function settingType({ range, choices }: Setting): string {
  if (!range) return union(choices.map(({ value }) => value));
  return !range.isReal && range.min >= 0 && range.max <= largestLiteralRange
    ? `sensorloom.WholeNumber<${range.min}, ${range.max}>`
    : "number";
}

function partTypes(part: PartDescription, name: string): Record<string, string> {
  const pins = [...new Set(part.routes.map(({ pin }) => pin))].map(
    (pin) =>
      `${tsKey(pin)}: ${union(part.routes.filter((route) => route.pin === pin).map(({ trigger }) => trigger))}`,
  );
  return {
    name: union([part.name]),
    config: `${name}Config`,
    source: union(part.sources.map(({ id }) => id)),
    signal: union(measuredSignals(part.mlc?.inputs ?? [])),
    bus: union((["i2c", "spi"] as const).filter((bus) => part[bus])),
    routes: pins.length > 0 ? `{ ${pins.join("; ")} }` : "Record<never, never>",
    fifo: String(part.fifo !== undefined),
  };
}

/** A module that exports a part as `name`, with the types of its configuration. */
export function partModule(sensor: PartSensor, name: string): string {
  const part = sensor.device;
  const settings = part.settings.map((setting) => {
    const doc = `${settingComment(setting)}. Default: ${setting.default}.`;
    return `  /** ${tsComment(doc).replaceAll("\n", " ")} */\n  readonly ${setting.key}: ${settingType(setting)};\n`;
  });
  const sources = part.sources.map((source) => `- \`${source.id}\`: ${sourceComment(source)}`);
  // A function, so that a program which only replays logs never builds the plan.
  const plan = hasDriver(part) ? `, () => (${tsValue(planOf(part))})` : "";
  const statements: StatementStructures[] = [
    { kind: StructureKind.ImportDeclaration, moduleSpecifier: "sensorloom", namespaceImport: "sensorloom" },
    {
      kind: StructureKind.TypeAlias,
      isExported: true,
      name: `${name}Config`,
      type: settings.length > 0 ? `{\n${settings.join("")}}` : "Record<never, never>",
    },
    {
      kind: StructureKind.Interface,
      isExported: true,
      name: `${name}Types`,
      properties: Object.entries(partTypes(part, name)).map(([key, type]) => ({
        name: key,
        type,
        isReadonly: true,
      })),
    },
    {
      kind: StructureKind.VariableStatement,
      isExported: true,
      docs: [tsComment([sensor.description || part.name, "", ...sources].join("\n"))],
      declarationKind: VariableDeclarationKind.Const,
      declarations: [
        {
          name,
          type: `sensorloom.Part<${name}Types>`,
          initializer: `/* @__PURE__ */ new sensorloom.Part(${tsValue(part)}${plan})`,
        },
      ],
    },
  ];
  return printModule(banner([sensor]), statements);
}
