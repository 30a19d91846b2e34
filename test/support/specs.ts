import { expect } from "chai";
import { check, formatDiagnostic } from "../../generator/index.js";
import { Workspace } from "./workspace.js";

export const lightDefinitions = `units:
  lux: {name: illuminance, symbol: lx}
  hertz: {symbol: Hz}
channels:
  red: {units: lux, description: Red light}
  blue: {units: lux}
attributes:
  gain:
  poll_rate: {name: poll rate}
triggers:
  glare:
  dark:
`;

export const lightSensor = `deps: [light-definitions.yaml]
compatible: {org: Acme, part: Lumo-2}
supported-buses: [I2C]
channels:
  red: [{name: near}, {name: far}]
attributes:
  - {attribute: poll_rate, channel: red, units: hertz}
  - {attribute: gain, trigger: glare, units: lux}
  - {attribute: gain, units: lux}
triggers: [glare]
`;

/** A folder with `light.yaml` and its definitions. */
export function lightWorkspace(more: Record<string, string | Uint8Array> = {}) {
  return new Workspace({ "light.yaml": lightSensor, "light-definitions.yaml": lightDefinitions, ...more });
}

/** What `check` says of some files in a workspace, without the folder. */
export function problemsIn(workspace: Workspace, ...specs: string[]) {
  return check(specs.map((spec) => workspace.path(spec)))
    .map(formatDiagnostic)
    .join("\n")
    .replaceAll(`${workspace.dir}/`, "");
}

/** `text` with one piece replaced, which must be there. */
export function edited(text: string, from: string, to: string) {
  expect(text).to.include(from);
  return text.replace(from, () => to);
}
