import { hex } from "../../runtime/typescript/hex.js";
import { allowedValues } from "../../runtime/typescript/sensor/configuration.js";
import type { PartDescription, Transfer } from "../../runtime/typescript/sensor/description.js";
import type { Catalog, Sensor } from "../catalog/catalog.js";
import { banner } from "./banner.js";
import type { OutputFile } from "./output-file.js";
import { bitRange, bitsOf, stepText } from "./step-text.js";

type Row = readonly (string | number)[];

/** Users' text, on one line and with no meaning as Markdown or HTML. */
const plain = (text: string | number): string =>
  String(text)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .replace(/[\\`*[\]<>|&~#$]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|^[-+=](?!\d)|(?<=^\d+)[.)](?= )/g, "\\$&");

function rawTable(heading: Row, rows: readonly Row[]): string {
  return [heading, heading.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function section(title: string, heading: Row, rows: readonly Row[]): string[] {
  return rows.length > 0
    ? [
        `## ${title}`,
        rawTable(
          heading,
          rows.map((row) => row.map(plain)),
        ),
      ]
    : [];
}

function registerRows(part: PartDescription): Row[] {
  const idOf = (key: string): string => part.settings.find((setting) => setting.key === key)!.id;
  const burst =
    (use: string) =>
    ({ at, length }: Transfer) =>
      [at, length > 1 ? `${length} bytes` : "7:0", use] as const;
  const { identity, fifo } = part;
  return [
    ...identity.flatMap(({ field, bytes, oneOf }) => {
      if (field.reply) return [];
      const expected =
        bytes?.map((byte) => hex(byte)).join(" ") ?? oneOf?.map((value) => hex(value)).join(" or ");
      const use = expected ? `identity: ${expected}` : "identity";
      return [
        bytes
          ? burst(use)({ at: field.at, length: bytes.length })
          : ([field.at, bitsOf(field), use] as const),
      ];
    }),
    ...part.registers.flatMap(({ at, holds }) =>
      holds.map(({ key, shift, width }) => [at, bitRange(shift, width), idOf(key)] as const),
    ),
    ...part.routes.map(
      ({ field, trigger, pin }) => [field.at, bitsOf(field), `${trigger} to ${pin}`] as const,
    ),
    ...part.sources.flatMap(({ id, ready }) =>
      ready && !ready.reply ? [[ready.at, bitsOf(ready), `${id} is ready`] as const] : [],
    ),
    ...part.reads.map(burst("sample")),
    ...part.calibrationReads.map(burst("calibration")),
    ...(fifo ? [burst("FIFO level")(fifo.status), burst("FIFO word")(fifo.word)] : []),
  ]
    .sort(([a], [b]) => a - b)
    .map(([at, ...rest]) => [hex(at), ...rest]);
}

function deviceSections(part: PartDescription): string[] {
  const settings = part.settings.map((setting) => {
    const codes = setting.choices.map(({ value, code }) => `${value} → ${code}`).join(", ");
    return [setting.id, codes || allowedValues(setting), setting.unit, setting.default, setting.description];
  });
  const steps = Object.entries({
    "Before the probe": part.beforeProbe,
    Reset: part.reset,
    Init: part.init,
    "Before a change": part.beforeChange,
    "After a change": part.afterChange,
    "While it runs": part.whileRunning,
    "At each health check": part.keepAlive,
    "To measure": part.measure,
    "After a sample": part.acknowledge,
    ...Object.fromEntries(
      Object.entries(part.replies).map(([name, reply]) => [`Reply ${name}`, reply.steps]),
    ),
  });
  const buses = [
    ...(part.i2c
      ? [["I2C", `address ${part.i2c.addresses.map((address) => hex(address)).join(" or ")}`]]
      : []),
    ...(part.spi ? [["SPI", `mode ${part.spi.mode}, ${part.spi.threeWire ? 3 : 4} wires`]] : []),
  ];
  return [
    ...section(
      "Sources",
      ["Source", "Units", "In SI", "Description"],
      part.sources.map(({ id, unit, si, description }) => [id, unit.symbol, si.symbol, description]),
    ),
    ...section("Settings", ["Setting", "Value → code", "Units", "Default", "Description"], settings),
    ...section(
      "Rules between settings",
      ["Rule"],
      part.constraints.map(({ because }) => [because]),
    ),
    ...section("Buses", ["Bus", "Conventions"], buses),
    ...section("Registers", ["Address", "Bits", "Use"], registerRows(part)),
    ...section(
      "Sequences",
      ["When", "Steps"],
      steps.flatMap(([when, list]) =>
        list.length > 0 ? [[when, list.map((step) => stepText(step, part)).join("; ")]] : [],
      ),
    ),
  ];
}

const titleOf = ({ org, part }: Sensor): string => plain(`${org} ${part}`);
const pageOf = ({ codeName }: Sensor): string => `sensors/${codeName}.md`;

function page(sensors: readonly Sensor[], blocks: readonly string[]): string {
  return `${[`<!-- ${plain(banner(sensors)).replaceAll("--", "-\\-")} -->`, ...blocks].filter(Boolean).join("\n\n")}\n`;
}

function sensorPage(sensor: Sensor): string {
  const channels = sensor.channels.flatMap(({ channel, instances }) =>
    instances.map(({ name, units, description }) => [
      channel.id,
      name,
      units.symbol,
      hex(channel.type, 16),
      description,
    ]),
  );
  const attributes = sensor.attributes.map(({ attribute, channel, trigger, units }) => [
    attribute.id,
    (channel ?? trigger)?.id ?? "the whole part",
    units.symbol,
    hex(attribute.token, 8),
    attribute.description,
  ]);
  return page(
    [sensor],
    [
      `# ${titleOf(sensor)}`,
      plain(sensor.description),
      plain(`Compatible: ${sensor.key}. Buses: ${sensor.buses.join(", ") || "not stated"}.`),
      ...(sensor.device ? deviceSections(sensor.device) : []),
      ...section("Channels", ["Channel", "Instance", "Units", "Measurement type", "Description"], channels),
      ...section("Attributes", ["Attribute", "Applies to", "Units", "Token", "Description"], attributes),
      ...section(
        "Triggers",
        ["Trigger", "Token", "Description"],
        sensor.triggers.map(({ id, token, description }) => [id, hex(token, 8), description]),
      ),
    ],
  );
}

/** `index.md`, and a reference page for each sensor under `sensors/`. */
export function referencePages({ sensors }: Catalog): OutputFile[] {
  const rows = sensors.map((sensor) => [
    `[${titleOf(sensor)}](${pageOf(sensor)})`,
    plain(sensor.channels.map(({ channel }) => channel.name).join(", ")),
    plain(sensor.buses.join(", ")),
    plain(sensor.description),
  ]);
  return [
    {
      path: "index.md",
      text: page(sensors, ["# Sensors", rawTable(["Sensor", "Measures", "Buses", "Description"], rows)]),
    },
    ...sensors.map((sensor) => ({ path: pageOf(sensor), text: sensorPage(sensor) })),
  ];
}
