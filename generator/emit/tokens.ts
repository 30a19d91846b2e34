import { byText, type Catalog } from "../catalog/catalog.js";

export const tokenDomains = {
  units: "PW_SENSOR_UNITS_TYPE",
  channels: "PW_SENSOR_MEASUREMENT_TYPE",
  attributes: "PW_SENSOR_ATTRIBUTE_TYPE",
  triggers: "PW_SENSOR_TRIGGER_TYPE",
} as const;

/** Pigweed's CSV token database. Units have the 16-bit tokens that the header gives them. */
export function tokenDatabase(catalog: Catalog): string {
  const entries = [
    ...Object.entries(tokenDomains).flatMap(([kind, domain]) =>
      [...catalog[kind as keyof typeof tokenDomains].values()].map(({ token, hashedName }) => ({
        domain,
        token,
        text: Buffer.from(hashedName).toString(),
      })),
    ),
    ...[...catalog.units.values()].map(({ symbolToken, hashedSymbol }) => ({
      domain: tokenDomains.units,
      token: symbolToken,
      text: Buffer.from(hashedSymbol).toString(),
    })),
  ].sort((a, b) => byText(a.domain, b.domain) || a.token - b.token || byText(a.text, b.text));
  const noRemovalDate = " ".repeat(10);
  const rows = entries.map(
    ({ domain, token, text }) =>
      `${token.toString(16).padStart(8, "0")},${noRemovalDate},"${domain}","${text.replaceAll('"', '""')}"\n`,
  );
  return [...new Set(rows)].join("");
}
