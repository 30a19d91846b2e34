import { hex } from "../../runtime/typescript/hex.js";
import type { PartDescription } from "../../runtime/typescript/sensor/description.js";
import type { Expression } from "../../runtime/typescript/sensor/plan.js";

/** For a register that the spec does not name: what it holds. */
function useOf(part: PartDescription, address: number): string | undefined {
  const key = part.registers.find(({ at }) => at === address)?.holds[0]?.key;
  const isAt = (place: { readonly at: number; readonly reply?: string } | undefined): boolean =>
    place?.at === address && place.reply === undefined;
  const uses = {
    identity: part.identity.some(({ field }) => isAt(field)),
    status: part.sources.some(({ ready }) => isAt(ready)),
    sample: part.reads.some(isAt),
    calibration: part.calibrationReads.some(isAt),
    routes: part.routes.some(({ field }) => isAt(field)),
    fifo: isAt(part.fifo?.status) || isAt(part.fifo?.word),
    bank: address === (part.bankAt ?? part.mlc?.bank.at),
  };
  return (
    part.settings.find((setting) => setting.key === key)?.id ?? Object.entries(uses).find(([, is]) => is)?.[0]
  );
}

/** A register's address within its bank, with a name for whoever reads the C. */
export function registerConstant(part: PartDescription, address: number): Expression {
  const given = part.registerNames.find(({ at }) => at === address)?.name;
  const made = [useOf(part, address), hex(address).slice(2)].filter(Boolean).join("_");
  return ["constant", `reg_${given ?? made}`, address & 0xff];
}
