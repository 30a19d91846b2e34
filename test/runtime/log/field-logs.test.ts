import { expect } from "chai";
import fc from "fast-check";
import { ISM330DHCX } from "sensorloom/sensors";
import { LogError, readLog } from "../../../runtime/typescript/node.js";
import { Workspace } from "../../support/workspace.js";

const workspace = new Workspace();

function read(content, options = {}) {
  const result = { rows: [], ms: [], lines: [], warnings: [] };
  const onWarning = ({ line, message }) => result.warnings.push(`${line}: ${message}`);
  const file = workspace.write("log.csv", content);
  const all = { rate: 26, onWarning, ...options };
  let start;
  for (const batch of readLog(file, ISM330DHCX.description, ["accX", "accY", "accZ"], all)) {
    for (let row = 0; row < batch.length; row++) {
      result.rows.push(batch.columns.map((column) => Number(column[row].toFixed(3))));
      result.ms.push((batch.timeUs[row] - (start ??= batch.timeUs[row])) / 1000);
      result.lines.push(batch.lines[row]);
    }
  }
  return result;
}

function refusal(content, options = {}) {
  try {
    read(content, options);
  } catch (error) {
    if (error instanceof LogError) return error.problem;
    throw error;
  }
  throw new Error("the log was read");
}

// Each log here holds these four synthetic samples, 40 ms apart.
const samples = [0, 1, 2, 3].map((row) => [row / 100, -0.25, 0.97]);
const ms = [0, 40, 80, 120];
const inUnit = (perG) => (row) => samples[row].map((value) => (value * perG).toFixed(4));
const [g, mg, si] = [inUnit(1), inUnit(1000), inUnit(9.80665)];
const log = (header, line) => [header, ...[0, 1, 2, 3].map(line), ""].join("\n").trimStart();
const timed = (heading, time) => log(`${heading},accX,accY,accZ`, (row) => `${time(row)},${g(row)}`);
const clean = timed("ms", (row) => ms[row]);
const axes = (heading) => ["x", "y", "z"].map(heading).join();
const named = (row) => axes((axis, at) => `acc_${axis} [g]:${g(row)[at]}`);
const midnight = ["23:59:59.950", "23:59:59.990", "00:00:00.030", "00:00:00.070"];
const dated = (before, after) => (row) => `${row < 2 ? before : after} ${midnight[row]}`;

describe("logs as loggers write them", () => {
  const readable = {
    "any words with an axis and a unit": log(
      `ms,${axes((axis) => `Left wrist ${axis} (m s^-2)`)}`,
      (row) => `${ms[row]},${si(row)}`,
    ),
    "a heading with a unit before one without": log(
      `ms,accX,accY,accZ,${axes((axis) => `Filtered ${axis} [mg]`)}`,
      (row) => `${ms[row]},1,1,1,${mg(row)}`,
    ),
    "indices for axes": log(`ms,${axes((_, at) => `accel_m_s2[${at}]`)}`, (row) => `${ms[row]},${si(row)}`),
    "g-force": log("ms,gFx,gFy,gFz", (row) => `${ms[row]},${g(row)}`),
    "seconds by their steps": timed("time", (row) => ms[row] / 1000),
    "seconds since 1970": timed("time", (row) => (1.7e9 + ms[row] / 1000).toFixed(3)),
    "microseconds since 1970": timed("time", (row) => 1.7e15 + ms[row] * 1000),
    "a clock past midnight": timed("time", (row) => midnight[row]),
    "dates whose order is certain": timed("time", dated("3/31/2024", "4/1/2024")),
    "dates whose order is stated": `Dates are d/M/yyyy\n${timed("time", dated("1/2/2024", "2/2/2024"))}`,
    "a serial monitor's stamps": log(
      "09:00:00.000 -> accX,accY,accZ",
      (row) => `${midnight[row]} -> ${g(row)}`,
    ),
    "names and values": log("", (row) => `ms:${ms[row]},${named(row)}`),
    "a line break in a quoted cell": log(
      "ms,note,accX,accY,accZ",
      (row) => `${ms[row]},"a\n1,2,3,4,5",${g(row)}`,
    ),
    "dashes under the header": clean.replace("\n", "\n,-,-,-\n"),
  };
  for (const [name, content] of Object.entries(readable)) {
    it(`reads ${name}`, () => {
      expect(read(content)).to.deep.include({ rows: samples, ms, warnings: [] });
    });
  }

  const damaged = {
    "a short last line": [`${clean}160,0.0`, "6: skipping the end"],
    "a last value with too few decimals": [`${clean}160,0.0000,-0.2500,0.9`, "6: skipping the end"],
    "zero bytes at the end": [clean + "\0".repeat(500), "6: skipping zero bytes"],
    "a repeated header": [clean.replace("\n80", "\nms,accX,accY,accZ\n80"), "4: skipping a header"],
  };
  for (const [name, [content, warning]] of Object.entries(damaged)) {
    it(`skips ${name}, with a warning`, () => {
      const { rows, warnings } = read(content);
      expect(rows).to.deep.equal(samples);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include(warning);
    });
  }

  const withDates = log(
    "date,time,accX,accY,accZ",
    (row) => `2024-03-14,10:00:00.${100 + ms[row]},${g(row)}`,
  );
  const unitless = (values) => log("ms,accX,accY,accZ", (row) => `${ms[row]},${values(row)}`);
  const ambiguous = {
    "m/s² without a unit": [unitless(si), "likely in m/s^2"],
    "mg without a unit": [unitless(mg), "likely in mg"],
    "raw counts": [unitless(inUnit(16384)), "likely in 1/16384 g"],
    "two sensors": [
      log(
        `ms,${axes((axis) => `Hip ${axis} (g)`)},${axes((axis) => `Arm ${axis} (g)`)}`,
        (row) => `${ms[row]},${g(row)},0,0,1`,
      ),
      'columns 2 ("Hip x (g)") and 5 ("Arm x (g)") could both be accX',
    ],
    "no header": [log("", (row) => g(row).join()), "found no header"],
    "a date in doubt": [timed("time", dated("1/2/2024", "2/2/2024")), "could start with the day"],
    "a spreadsheet's days": [timed("time", (row) => 45355.5 + row / 86400), "too short even for seconds"],
    "a time in an unknown form": [timed("time", (row) => `T+${row}`), "is not a number"],
    "a torn line in the middle": [clean.replace("\n80", "\n60,0.0\n80"), "expected 4 cells"],
    "a row of totals": [`${withDates}Total,,0.06,-1,3.88\n`, "cannot be read as a time"],
  };
  for (const [name, [content, message]] of Object.entries(ambiguous)) {
    it(`refuses ${name}, with a remedy that works`, () => {
      const problem = refusal(content);
      expect(problem.message).to.include(message);
      expect(read(content, problem.remedy).rows).to.deep.equal(samples);
    });
  }

  it("does not suggest skipping when no line has the shape of a row", () => {
    expect(refusal(clean.replace("ms,", "ms,extra,"))).to.not.have.property("remedy");
  });

  it("says that a sample must be on one line", () => {
    expect(refusal(log("", (row) => named(row).replaceAll(",", "\n"))).message).to.include("on one line");
  });

  it("never takes a thousands mark for a decimal one in silence", () => {
    const header = "accX [mg];accY [mg];accZ [mg]\n";
    for (const value of ["1.003", "1,003"])
      expect(read(`${header}1;2;998\n1;2;${value}\n`).warnings.join()).to.include("thousands mark");
    expect(read(`${header}1,5;2;998\n1;2;1,003\n`).warnings).to.deep.equal([]);
    expect(refusal(`${header}1;2;1 003,5\n1;2;3\n`).message).to.include("without thousands marks");
  });

  it("gives only true rows, wherever the log is cut off", () => {
    const start = clean.indexOf("\n120,");
    for (let end = start; end <= clean.length; end++) {
      const { rows } = read(clean.slice(0, end));
      expect(rows).to.deep.equal(samples.slice(0, end >= clean.length - 1 ? 4 : 3));
    }
  });

  it("reads a log with random edits or refuses it, and never crashes", () => {
    const texts = [...Object.values(readable), withDates];
    const junk = fc.string({ unit: fc.constantFrom(...'019.,;:/-"[]( \n\0ex'), maxLength: 4 });
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), junk), { minLength: 1, maxLength: 3 });
    const property = fc.property(
      fc.constantFrom(...texts),
      edits,
      fc.boolean(),
      (text, changes, skipBadLines) => {
        for (const [at, length, inserted] of changes)
          text = text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + length);
        try {
          const { rows, ms } = read(text, { skipBadLines });
          expect([...rows.flat(), ...ms].every(Number.isFinite)).to.equal(true);
        } catch (error) {
          if (!(error instanceof LogError)) throw error;
        }
      },
    );
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});
