// Keeps the table in docs/reference/parts.md in step with the built-in specs. Run it after you add or change a part.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { parse } from "yaml";
import { byText, isPart, type PartSensor } from "../generator/catalog/catalog.js";
import { loadCatalog } from "../generator/catalog/load-catalog.js";
import { quantitiesOf } from "../generator/catalog/quantities.js";
import { Diagnostics } from "../generator/input/diagnostics.js";
import { builtInSpecs, packageRoot } from "../generator/installation.js";
import { hex } from "../runtime/typescript/hex.js";

export const partsPage: string = join(packageRoot, "docs/reference/parts.md");
const checksFile = "scripts/parts-checked.yaml";

function busesOf({ buses, device: { i2c } }: PartSensor): string {
  const addresses = (i2c?.addresses ?? []).map((address) => hex(address));
  const isRun = i2c?.addresses.every((address, index, [first]) => address === first! + index);
  const shown =
    isRun && addresses.length > 2 ? `${addresses[0]!} to ${addresses.at(-1)!}` : addresses.join(", ");
  return buses.map((bus) => (bus === "i2c" ? `I2C (${shown})` : bus.toUpperCase())).join(", ");
}

/** The page, with its first table made afresh. */
export function currentPartsPage(): Promise<string> {
  const checks = parse(readFileSync(join(packageRoot, checksFile), "utf8")) as Record<string, string[]>;
  const parts = loadCatalog(builtInSpecs(), new Diagnostics()).sensors.filter(isPart);
  const rows = parts
    .sort((a, b) => byText(a.part, b.part))
    .map((sensor) => {
      const against = Object.keys(checks).filter((check) => checks[check]!.includes(sensor.part));
      if (against.length === 0)
        throw new Error(`say in ${checksFile} what the ${sensor.part} was checked against`);
      return [sensor.part, sensor.org, quantitiesOf(sensor).join(", "), busesOf(sensor), against.join("; ")];
    });
  const heading = ["Part", "Maker", "Measures", "Buses", "Checked against"];
  const table = [heading, heading.map(() => "-"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |\n`)
    .join("");
  return format(
    readFileSync(partsPage, "utf8").replace(/(^\|.*\n)+/m, () => table),
    { parser: "markdown" },
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(partsPage, await currentPartsPage());
