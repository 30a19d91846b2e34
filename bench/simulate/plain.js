// What someone would write in place of norm.ts: split the lines, and print JSON.
import { readFileSync } from "node:fs";

const lines = readFileSync(process.argv[2], "utf8").split("\n");
let text = "";
for (let at = 1; at < lines.length - 1; at++) {
  const cells = lines[at].split(",");
  const [x, y, z] = [Number(cells[0]), Number(cells[1]), Number(cells[2])];
  text += `${JSON.stringify({ norm: Math.sqrt(x * x + y * y + z * z) })}\n`;
  if (text.length > 65536) {
    process.stdout.write(text);
    text = "";
  }
}
process.stdout.write(text);
