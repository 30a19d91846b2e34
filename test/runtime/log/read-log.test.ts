import { expect } from "chai";
import fc from "fast-check";
import { LogError, readLog, readLogByPosition } from "../../../runtime/typescript/node.js";
import { Workspace } from "../../support/workspace.js";

const unit = (symbol, quantity, factor, offset = 0, spellings = []) => ({
  symbol,
  quantity,
  factor,
  offset,
  spellings,
});
const units = [
  unit("g", "acceleration", 9.80665),
  unit("mg", "acceleration", 0.00980665),
  unit("m/s^2", "acceleration", 1),
  unit("dps", "rotation", Math.PI / 180),
  unit("mdps", "rotation", Math.PI / 180_000),
  unit("°C", "temperature", 1, 273.15),
  unit("°F", "temperature", 5 / 9, 273.15 - 160 / 9),
];
const axes = (stem, channel, unit) => [..."XYZ"].map((name) => ({ id: stem + name, channel, name, unit }));
const part = {
  name: "IMU9",
  units,
  settings: [],
  sources: [
    ...axes("acc", "acceleration", units[0]),
    ...axes("gyr", "rotational_velocity", units[3]),
    { id: "temperature", channel: "die_temperature", name: "die", unit: units[5] },
  ],
};

const workspace = new Workspace();

function collect(content, open) {
  const result = { rows: [], times: [], lines: [], warnings: [] };
  const onWarning = ({ line, message }) => result.warnings.push(`${line}: ${message}`);
  for (const { length, columns, timeUs, lines } of open(workspace.write("log.csv", content), { onWarning })) {
    for (let row = 0; row < length; row++) {
      result.rows.push(columns.map((column) => column[row]));
      result.times.push(timeUs[row]);
      result.lines.push(lines[row]);
    }
  }
  return result;
}
const byHeader = (content, sources = ["accX", "accY"], options = {}) =>
  collect(content, (file, callbacks) => readLog(file, part, sources, { ...callbacks, ...options }));
const byPosition = (content, separator = ";") =>
  collect(content, (file, callbacks) =>
    readLogByPosition(file, separator, ["float", "timestamp"], callbacks),
  );

describe("readLog", () => {
  it("does not take a time and one whole number for a number with a decimal comma", () => {
    const { rows, times } = byHeader("timestamp[us],temperature[°C]\n1000,25\n2000,26\n", ["temperature"]);
    expect({ rows, times }).to.deep.equal({ rows: [[25], [26]], times: [1000, 2000] });
    expect(byHeader("Sensor 1, temperature [°C]\n25,5\n26,5\n", ["temperature"]).rows[0]).to.deep.equal([
      25.5,
    ]);
  });

  const clean = "acc_x[mg],acc_y[mg]\n500,-62.5\n1000,0\n";
  const layouts = {
    commas: clean,
    "source ids in another order": "accY;accX\n-0.0625;0.5\n0;1",
    "a title, padded tabs and raw columns":
      "Board 3\r\n\r\nA_X [LSB]\tA_X [mg] \t A_Y [mg] \t\r\n7\t 500 \t -62.5\t\r\n7\t1000\t0\t\r\n\t\r\n",
    blanks: "A_X [mg]  A_Y [mg] note\n  500 -62.5 a\n1000\t0 b \n",
    "comments that name the columns": "# accX, accY\nAcc X (MG),Acc Y (MG)\n500,-62.5\n# pause\n1000,0\n",
    "a commented header": "# ax_mg ay_mg\n5e2 -6.25E+01\n1e3 0\n",
    "decimal commas": "\uFEFFsep=;\nx [g];y [g]\n0,5;\u22120,0625\n;\n1;0\n",
    quotes: '"note","accX","accY"\n"a, ""b""","0,5","-0.0625"\n"","1","0"\n',
    "a title that lists more sources": "# accX,accY,accZ,gyrX\naccX[mg],accY[mg]\n500,-62.5\n1000,0\n",
    "axes as words of their own": "Acc X [mg] Acc Y [mg]\n500 -62.5\n1000 0\n",
    "the axis first": "X-Axis Acceleration (mg),y-axis (mg)\n500,-62.5\n1000,0\n",
    "a row of units": "accX,accY\n[mg],[mg]\n500,-62.5\n1000,0\n",
    "old Mac line ends": clean.replaceAll("\n", "\r"),
    "UTF-16": Buffer.from(`\uFEFF${clean}`, "utf16le"),
  };
  for (const [name, content] of Object.entries(layouts)) {
    it(`reads ${name}`, () => {
      const { rows, warnings } = byHeader(content);
      expect(rows).to.deep.equal([
        [0.5, -0.0625],
        [1, 0],
      ]);
      expect(warnings).to.deep.equal([]);
    });
  }

  it("converts units with an offset, from a legacy code page", () => {
    const { rows } = byHeader(Buffer.from("T [°F],gyroZ[mdps]\n212,1500\n", "latin1"), [
      "temperature",
      "gyrZ",
    ]);
    expect(rows[0][0]).to.be.closeTo(100, 1e-9);
    expect(rows[0][1]).to.equal(1.5);
  });

  it("gives microseconds, from the log or from the rate", () => {
    const times = (content, options?) => byHeader(content, ["accX"], options).times;
    expect(times("timestamp,accX\n1700000000001,0\n")).to.deep.equal([1700000000001000]);
    for (const count of ["1700000000", "1700000000000000"])
      expect(times(`timestamp,accX\n${count},0\n`)).to.deep.equal([1.7e15]);
    expect(times("accX[g],time[ms]\n0,7\n")).to.deep.equal([7000]);
    for (const name of ["timestampMs", "TimeMS", "uptime_ms", "Tick [ms]", "Time since start (ms)", "millis"])
      expect(times(`${name},accX\n7,0\n`), name).to.deep.equal([7000]);
    for (const name of ["t/s", "seconds_elapsed", "sample_time[s]"])
      expect(times(`${name},accX\n7,0\n`), name).to.deep.equal([7e6]);
    expect(times("hh:mm:ss.ms,accX\n00:00:01.020,0\n")).to.deep.equal([1020000]);
    expect(times("time_s,accX\n0.07,0\n")).to.deep.equal([70000]);
    expect(times("time[ns],accX\n1700000000000001000,0\n")).to.deep.equal([1700000000000001]);
    expect(times("time,accX\n1970-01-01T01:00:01.5+01:00,0\n")).to.deep.equal([1500000]);
    expect(times("accX\n0\n0\n0\n", { rate: 26 })).to.deep.equal([0, 38462, 76923]);
    expect(times("time,accX\nnoon,0\n", { ignoreTime: true })).to.deep.equal([0]);
  });

  for (const [content, warning] of [
    ["time[ms],accX,accY\n5,0,0\n4,0,0\n3,0,0\n", "3: time runs backwards"],
    ["time,accX,accY\n5,0,0\n", '1: column "time" has no unit'],
    ["ax,ay\n0,0\n", '1: the header gives no unit, so reading "ax" as g'],
    ["accX;accY\n0.5;1,003\n", "both decimal points and commas"],
    ["accX,accY,lux\n0,0,\n,,7\n", "3: skipping rows"],
    ["accX,accY,hum[1,2,3,4\n0,0,5,6\n", "1: the header runs into a sample"],
    ["accX,accY\n", "no rows"],
    ["note,accX,accY\na,1,2\nnote,accX,accY\nb,3,4\n", "3: skipping a header"],
    ["uptime_ms,accX,accY\n5,0,0\n", '1: reading column "uptime_ms" as the time'],
    ["datetime,accX,accY\nnoon,0,0\n", '1: column "datetime" cannot be read as the time'],
  ]) {
    it(`warns once: ${warning}`, () => {
      const { warnings } = byHeader(content);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include(warning);
    });
  }

  for (const [content, message] of [
    ["", "log.csv: this file is empty"],
    ["1,2\n3,4\n", "log.csv:1: found no header"],
    ["title\naccX,accZ\n1,2\n", "log.csv:2: there is no column for accY"],
    ["accX[dps],accY\n", 'log.csv:1: column "accX[dps]" is in "dps"'],
    ["accX,acc_x,accY\n", "could both be accX"],
    ["time[ticks],accX,accY\n", "not a unit of time"],
    ["accX,accY\nn/a,1\n1,2\n", 'log.csv:2: column "accX" holds "n/a"'],
    ["accX,accY\n#N/A,1\n", 'holds "#N/A"'],
    ["accX,accY\n#DIV/0!,1\n", 'holds "#DIV/0!"'],
    ["accX,accY\n1,2\n\n1,\n", 'log.csv:4: column "accY" is empty'],
    ["accX,accY\n1,1e99\n", "too large"],
    ["note,accX,accY\na,1,2\nnote,accY,accX\nb,3,4\n", "log.csv:3: another header starts here"],
    ["datetime,accX,accY\n1/2/26 9:00,0,0\n", 'log.csv:2: the date "1/2/26" could start with the day'],
    ["[,".repeat(2 ** 18), "found no header"],
    ["accX,accY,accZ\n1,2\n", "log.csv:2: expected 3 cells"],
    ["accX,accY\n1,5,2,5\n", "decimal commas"],
    ['accX,accY\n"1,003",2\n', "decimals or thousands"],
    ["accX;accY\n1.003,5;2\n", "not a number"],
    ["timestamp[ms],accX,accY\n1700000000000000,0,0\n", "to read it in another unit"],
    ["PK\x03\x04\0\0", "not text"],
    ["x".repeat(2 ** 21), "longer than 1 MiB"],
  ]) {
    it(`refuses with: ${message}`, () => expect(() => byHeader(content)).to.throw(LogError, message));
  }

  it("keeps values and line numbers across chunks, and reports progress", () => {
    const count = 40_000;
    const fractions = [];
    const body = Array.from({ length: count }, (_, row) => `${row},é,${row / 8}\r\n`).join("");
    for (const encoding of ["utf8", "utf16le", "latin1"]) {
      const content = Buffer.from(`accX,note,accY\r\n${body}`, encoding);
      const { rows, lines } = byHeader(content, undefined, { onProgress: (done) => fractions.push(done) });
      expect(rows).to.have.length(count);
      expect(rows.every(([x, y], row) => x === row && y === row / 8 && lines[row] === row + 2)).to.equal(
        true,
      );
    }
    expect(fractions[0]).to.be.below(0.5);
    expect(fractions.at(-1)).to.equal(1);
  });

  it("reads any number exactly, however the row is written", () => {
    const number = fc.oneof(
      fc.double({ min: -1e30, max: 1e30, noNaN: true }),
      fc.integer().map((whole) => whole / 1000),
    );
    const style = fc.record({
      separator: fc.constantFrom(",", ";", "\t", " ", "|"),
      wrap: fc.constantFrom("", " ", '"'),
      end: fc.constantFrom("\n", "\r\n", "\r"),
      comma: fc.boolean(),
    });
    fc.assert(
      fc.property(
        fc.array(fc.tuple(number, number), { minLength: 1 }),
        style,
        (rows, { separator, wrap, end, comma }) => {
          const cell = (value) =>
            wrap + String(value).replace(".", comma && separator !== "," ? "," : ".") + wrap;
          const text = [["accX", "accY"], ...rows].map((row) => row.map(cell).join(separator)).join(end);
          expect(byHeader(text).rows).to.deep.equal(rows.map((row) => row.map((value) => value + 0)));
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  it("treats a damaged row alike on the fast path and, once a cell is quoted, on the careful one", () => {
    const outcome = (text) => {
      try {
        return byHeader(text).rows;
      } catch (error) {
        if (!(error instanceof LogError)) throw error;
        return error.problem.line;
      }
    };
    const junk = fc.string({ unit: fc.constantFrom(..."0123456789.,;;e-+ \tx"), maxLength: 8 });
    fc.assert(
      fc.property(junk, fc.constantFrom(";", ",", " ", "\t"), (rest, separator) => {
        const head = `accX;accY\n0.5;1\n`.replaceAll(";", separator);
        expect(outcome(`${head}1${separator}${rest}`)).to.deep.equal(
          outcome(`${head}"1"${separator}${rest}`),
        );
      }),
      { seed: 2, numRuns: 1000 },
    );
  });
});

describe("readLogByPosition", () => {
  it("skips one row, and ignores further columns", () => {
    const { rows, times } = byPosition("anything\n0,5;   1700000000040;extra\n");
    expect(rows).to.deep.equal([[0.5, 1700000000040]]);
    expect(times).to.deep.equal([1700000000040000]);
  });

  it("reads flattened timestamps with a warning", () => {
    const { rows, warnings } = byPosition("x;t\n1;1,70001E+12\n");
    expect(rows).to.deep.equal([[1, 1700010000000]]);
    expect(warnings.join()).to.include("spreadsheet");
  });

  it("warns when the skipped row looks like data", () => {
    expect(byPosition("1,2\n3,4\n", ",").warnings.join()).to.include("1: the first row is skipped");
  });

  it("refuses another separator, a fraction in a timestamp and a missing file", () => {
    expect(() => byPosition("x,t\n1,2\n")).to.throw('log.csv:2: expected 2 cells separated by ";"');
    expect(() => byPosition("x;t\n1;2.5\n")).to.throw("not a whole number");
    expect(() => [...readLogByPosition("absent.csv", ";", [])]).to.throw(
      "absent.csv: cannot read this file: no such",
    );
  });
});
