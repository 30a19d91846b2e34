// How every text file that we read is decoded, whole or as a stream.

/** By the byte-order mark, or by the zero byte that a first ASCII character leaves. */
export function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

/** For text that is neither UTF-16 nor UTF-8. */
export function decodeWindows1252(bytes: Uint8Array): string {
  // Streaming avoids a shortcut in Node 20 that takes this code page for Latin-1.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

/** The same text with `\n` line ends, and without byte-order marks in front or the Ctrl-Z of DOS behind. */
export function plainText(text: string): string {
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text)
    .replace(/^\uFEFF+/, "")
    .replaceAll("\r\n", "\n")
    .replace(/\r+\n?/g, (run) => (run.endsWith("\n") ? "\n" : "\n".repeat(run.length)));
}

// eslint-disable-next-line no-control-regex -- A terminal's codes start with the escape character.
const terminalCodes = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\(B)/g;

/** The text without the codes that set colours in a terminal. */
export function withoutColours(text: string): string {
  return text.includes("\x1b") ? text.replace(terminalCodes, "") : text;
}
