const signed = (text: string, read: (digits: string) => number): number =>
  (text.startsWith("-") ? -1 : 1) * read(text.replace(/^[-+]/, "").replaceAll("_", ""));

/** A number as people write one: `12.5`, `1e-3`, `0x1F`, `0b01`, `0o17`, `1_000`. */
export const numberPattern =
  /^[-+]?(0x[\da-f_]+|0b[01_]+|0o[0-7_]+|(\d[\d_]*(\.[\d_]*)?|\.\d+)(e[-+]?\d+)?)$/i;
export const booleanPattern = /^(true|yes|on|false|no|off)$/i;

export function parseNumber(text: string): number | undefined {
  if (!numberPattern.test(text)) return undefined;
  const value = signed(text, Number);
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** `010` is eight in YAML 1.1 and ten in YAML 1.2. */
export function isAmbiguousOctal(text: string): boolean {
  return /^[-+]?0+[1-7][0-7]+$/.test(text);
}

export function parseBoolean(text: string): boolean | undefined {
  return booleanPattern.test(text) ? /^(true|yes|on)$/i.test(text) : undefined;
}

/** An unquoted scalar where the schema says nothing. It gets the type that Pigweed's reader, PyYAML, gives it. */
export function parseFreeScalar(text: string): unknown {
  if (/^(~|null|Null|NULL|)$/.test(text)) return null;
  if (/^([A-Z]?[a-z]+|[A-Z]+)$/.test(text)) return parseBoolean(text) ?? text;
  if (/^[-+]?(0b[01][01_]*|0x[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*)$/.test(text)) {
    const magnitude = BigInt(text.replace(/[-+_]/g, "").replace(/^0(?=\d)/, "0o"));
    const whole = text.startsWith("-") ? -magnitude : magnitude;
    return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
  }
  if (/^([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$/.test(text)) return signed(text, Number);
  if (/^[-+]?([1-9][\d_]*(:[0-5]?\d)+|\d[\d_]*(:[0-5]?\d)+\.[\d_]*)$/.test(text)) {
    return signed(text, (digits) => digits.split(":").reduce((total, part) => total * 60 + Number(part), 0));
  }
  if (/^[-+]?\.(inf|Inf|INF)$/.test(text)) return signed(text, () => Infinity);
  return /^\.(nan|NaN|NAN)$/.test(text) ? NaN : text;
}
