// The doc comments of a part's settings and sources, which are the same in every language.
import type { Setting, Source } from "../../runtime/typescript/sensor/description.js";

const withUnit = (description: string, unit: string): string =>
  unit ? `${description} (${unit})` : description;

/** Settings of one attribute share its description, so the comment starts with the channel if there is one. */
export function settingComment({ channel, description, unit }: Setting): string {
  return withUnit(channel === undefined ? description : `${channel}: ${description}`, unit);
}

export function sourceComment({ description, unit }: Source): string {
  return withUnit(description, unit.symbol);
}
