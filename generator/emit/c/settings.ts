// What the C templates need to know about a part's settings.
import type { PartDescription, Setting } from "../../../runtime/typescript/sensor/description.js";
import { cppFloat } from "../cpp/literals.js";
import type { CNames } from "./names.js";

/** The tests that a number passes if it is in a setting's range. One that its type always passes is left out. */
function rangeTests({ range }: Setting, value: string, isUnsigned: boolean): string {
  const { min, max, isReal } = range!;
  const [lowest, highest] = [min, max].map((bound) => (isReal ? cppFloat(bound) : String(bound)));
  return [...(isUnsigned && min === 0 ? [] : [`${value} >= ${lowest!}`]), `${value} <= ${highest!}`].join(
    " && ",
  );
}

/** C turns any number into an enum, so a driver must look. */
function isListed({ key, choices }: Setting, value: string, names: CNames): string {
  const last = choices.find(({ code }) => code === choices.length - 1);
  if (last && choices.every(({ code }) => code <= last.code))
    return `(uint32_t)${value} <= (uint32_t)${names.choice(key, last.value)}`;
  return choices.map((choice) => `${value} == ${names.choice(key, choice.value)}`).join(" ||\n        ");
}

export function settingViews({ settings, registers }: PartDescription, names: CNames): object[] {
  return settings.map((setting) => {
    const { key, range } = setting;
    const [member, type] = [names.member(key), names.settingType(setting)];
    const number = range?.isReal ? cppFloat(setting.default as number) : String(setting.default);
    return {
      ...setting,
      member,
      type,
      initial: range ? number : names.choice(key, setting.default),
      choices: setting.choices.map(({ value, code, also = [] }) => ({
        constant: names.choice(key, value),
        code,
        codes: [code, ...also],
      })),
      isStored: registers.some(({ holds }) => holds.some((piece) => piece.key === key)),
      isAllowed: range
        ? rangeTests(setting, `config->${member}`, type === "uint16_t")
        : isListed(setting, `config->${member}`, names),
      isCodeAllowed: range && rangeTests(setting, "code", false),
    };
  });
}
