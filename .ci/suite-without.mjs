// Copies an acceptance suite without one of its cases, and says so: suite-without.mjs SUITE CASE COPY
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv, stdout } from "node:process";

const [suite, name, copy] = argv.slice(2);
const cases = JSON.parse(readFileSync(join(suite, "cases.json"), "utf8"));
const kept = cases.filter((test) => test.name !== name);
if (kept.length === cases.length) throw new Error(`${suite} has no case named ${name}`);
cpSync(suite, copy, { recursive: true, filter: (path) => path !== join(suite, "cases.json") });
writeFileSync(join(copy, "cases.json"), JSON.stringify(kept));
stdout.write(`NOT RUN ${join(suite, name)}: .ci/run gives the reason\n`);
