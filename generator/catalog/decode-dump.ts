import { shortestFloat32 } from "../../runtime/typescript/float32.js";
import { hex } from "../../runtime/typescript/hex.js";
import {
  brokenConstraints,
  checkedSettings,
  decodeSettings,
  defaultsOf,
} from "../../runtime/typescript/sensor/configuration.js";
import { countsIn, frameCounts, valuesOf, wordIn } from "../../runtime/typescript/sensor/decode.js";
import type {
  PartDescription,
  Settings,
  SettingValue,
  Transfer,
} from "../../runtime/typescript/sensor/description.js";
import type { Identity, SequenceStep } from "../../runtime/typescript/sensor/sequence.js";
import { type Diagnostics, inputError } from "../input/diagnostics.js";
import { readDump } from "../input/i2cdump.js";
import { misscaledSources, overwrittenSources } from "./dump-gaps.js";
import { DumpedPart } from "./dumped-part.js";

interface DecodedDump {
  /** By id; null where the dump does not tell. */
  readonly settings: Record<string, SettingValue | null>;
  /** NaN where the part has no reading. */
  readonly values: Record<string, number>;
}

function checkIdentity(
  name: string,
  { field, bytes, oneOf, noneOf }: Identity,
  dump: DumpedPart,
  diagnostics: Diagnostics,
): void {
  const transfer = { at: field.at, length: bytes?.length ?? field.size ?? 1 };
  const where = dump.placeOf(field.at);
  if (!dump.has(transfer)) {
    diagnostics.warning(
      where,
      `this dump has no value for register ${hex(field.at)}, so it cannot be confirmed to come from the ${name}`,
    );
    return;
  }
  const read = dump.read([transfer]);
  const found = bytes ? [...read] : [(wordIn(read, field) & field.mask) >>> 0];
  const show = (values: readonly number[], glue: string): string =>
    values.map((value) => hex(value)).join(glue);
  const isWrong = bytes
    ? bytes.some((byte, index) => byte !== found[index])
    : oneOf?.includes(found[0]!) === false || noneOf?.includes(found[0]!) === true;
  if (!isWrong) return;
  const expected = bytes ? `, not ${show(bytes, " ")}` : oneOf ? `, not ${show(oneOf, " or ")}` : "";
  throw inputError(
    where,
    `this is not the ${name}: register ${hex(field.at)} holds ${show(found, " ")}${expected}`,
  );
}

/** The register, if a step is SMBus's read of a word with its checksum, which is what `i2cdump` lists. */
function smbusRegisterOf(
  { addressing, checksum }: PartDescription,
  { send: [first, ...rest], receive }: Extract<SequenceStep, { send: unknown }>,
): number | undefined {
  const isWord = addressing === "registers" && checksum?.withAddress && checksum.every === 2 && receive === 3;
  return isWord && rest.length === 0 && first?.kind === "byte" && typeof first.value === "number"
    ? first.value
    : undefined;
}

/** The reads that bring these replies, if registers alone hold them. */
function readsOf(part: PartDescription, replies: readonly string[], file: string): Transfer[] {
  const steps = replies.flatMap((name) => part.replies[name]!.steps);
  return steps.flatMap((step) => {
    if (!("send" in step || "verify" in step)) return "read" in step ? [step.read] : [];
    const at = "send" in step ? smbusRegisterOf(part, step) : undefined;
    if (at === undefined)
      throw inputError(
        { file },
        `the ${part.name} answers commands, so a dump of registers does not hold its values`,
      );
    // A dump leaves the checksum out, so any byte can keep its place.
    return [2, 1].map((length) => ({ at, length }));
  });
}

/** The settings to start from. One that no register holds is `given`, or else taken to have its default. */
function assumedSettings(
  part: PartDescription,
  given: object,
  file: string,
  diagnostics: Diagnostics,
): Settings {
  // The rules are checked later, together with the settings in the dump.
  const settings = checkedSettings({ ...part, constraints: [] }, defaultsOf(part), given);
  for (const { id, key, scales, unit } of part.settings) {
    const isHeld = part.registers.some(({ holds }) => holds.some((piece) => piece.key === key));
    const isGiven = id in given || key in given;
    if (isHeld && isGiven) diagnostics.error({ file }, `${id} is read from the dump, so it cannot be set`);
    if (!isHeld && !isGiven && scales)
      diagnostics.warning(
        { file },
        `no register holds ${id}, so the values assume ${`${settings[key]!} ${unit}`.trim()}; give it with --set`,
      );
  }
  return settings;
}

/** What an `i2cdump` listing of a part says: its settings, and its values as the driver would give them. */
export function decodeDump(
  part: PartDescription,
  file: string,
  diagnostics: Diagnostics,
  given: object = {},
): DecodedDump {
  const reads = [...part.reads, ...readsOf(part, part.sampleReplies, file)];
  const calibrationReads = [...part.calibrationReads, ...readsOf(part, part.calibrationReplies, file)];
  if (reads.length === 0)
    throw inputError({ file }, `the ${part.name} has no registers, so there is nothing to decode`);
  const dump = new DumpedPart(part, file, readDump(file, diagnostics));
  for (const identity of part.identity)
    if (!identity.field.reply) checkIdentity(part.name, identity, dump, diagnostics);

  const transfers = part.registers.map(({ at, size = 1 }) => ({ at, length: size }));
  const contents = transfers.map((transfer, index) =>
    dump.has(transfer) ? wordIn(dump.read([transfer]), part.registers[index]!) : 0,
  );
  const config = { ...assumedSettings(part, given, file, diagnostics) };
  const settings: DecodedDump["settings"] = {};
  for (const { setting, code, value } of decodeSettings(part, contents)) {
    const own = transfers.filter((_, index) =>
      part.registers[index]!.holds.some(({ key }) => key === setting.key),
    );
    // Only a setting that the values depend on has to be there, and to make sense.
    if (setting.scales) dump.read(own);
    const present = own.length > 0 && own.every((transfer) => dump.has(transfer));
    settings[setting.id] = present ? (value ?? null) : null;
    if (present && value !== undefined) config[setting.key] = value;
    if (present && value === undefined) {
      diagnostics[setting.scales ? "error" : "warning"](
        dump.placeOf(own[0]!.at),
        `${setting.id} has the code ${code}, which does not stand for any of its values`,
      );
    }
  }
  diagnostics.throwIfErrors();
  if (!Object.values(settings).includes(null)) {
    for (const { because } of brokenConstraints(part, config))
      diagnostics.warning({ file }, `these settings break a rule: ${because}`);
  }

  const calibration = countsIn(dump.read(calibrationReads), part.calibration);
  // A dump shows the last sample, also of a source that has been turned off since.
  const counts = frameCounts(part, dump.read(reads));
  const bindings = { settings: config, declared: part.settings, calibration };
  for (const { id } of [
    ...overwrittenSources(part, dump, bindings),
    ...misscaledSources(part, dump, bindings, diagnostics),
  ])
    counts[id] = NaN;
  const values = valuesOf(part, counts, { config, calibration });
  return {
    settings,
    values: Object.fromEntries(Object.entries(values).map(([id, value]) => [id, shortestFloat32(value)])),
  };
}
