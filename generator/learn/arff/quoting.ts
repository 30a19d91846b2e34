// Weka's way of quoting a name.
const letters: Readonly<Record<string, string>> = { "\n": "n", "\r": "r", "\t": "t" };
const controls: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

export function quote(name: string): string {
  const escape = (char: string): string =>
    `\\${letters[char] ?? (char < " " ? char.charCodeAt(0).toString(8).padStart(3, "0") : char)}`;
  return `'${name.replace(/['\\]|[^ -\uffff]/g, escape)}'`;
}

/** The name that a quoted one stands for. */
export function unquote(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/\\([0-3][0-7]{2}|.)/gs, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (controls[code] ?? code),
    );
}
