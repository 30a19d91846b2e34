import { expect } from "chai";
import { existsSync, readdirSync } from "node:fs";
import { Part } from "sensorloom";
import * as builtIn from "sensorloom/sensors";
import { compilers, needs } from "../../support/toolchains.js";
import { refuses, root, succeeds, Workspace } from "../../support/workspace.js";

const start = `#include <huxon/sensors/STMicroelectronics.hpp>
namespace st = hux::sensors::STMicroelectronics;
HUX_DECLARE_SENSOR(imu, st::ISM330DHCX)
`;
const report = (input: string) =>
  `HUX_DECLARE_PROCESSING(report, ${input}, { HUX_DECLARE_OUTPUT_VALUE(v, Float, "v", hux_input) return v; }) HUX_REGISTER_OUTPUT(report)\n`;

const simulate = (workspace: Workspace, env: Record<string, string>, ...flags: string[]) =>
  workspace.run(
    process.execPath,
    [`${root}dist/bin/sensorloom.cjs`, "simulate", "app.hpp", "--format", "ndjson", ...flags],
    { env },
  );

const tree = `constexpr std::string_view label = "t";
namespace t { enum Class { a }; constexpr entree::DTEnsemble<label, 1, 1, 1, float[2], int, float, true> bdt{1, {}, {{1}}, {-2}, {}, {}, {}, {}, {}}; }`.replace(
  "\n",
  " ",
);

const mistakes = {
  "HUX_DECLARE_CHANNEL(a, merge, imu.get_accX(), imu.get_timestamp())": "must all have the same type",
  "HUX_DECLARE_CHANNEL(b, on_change, imu.get_accX(), imu.get_accY())": "exactly one input",
  "HUX_DECLARE_CHANNEL(c, zip_latest, imu)": "an input must be a source",
  "HUX_DECLARE_PROCESSING(d, imu.get_accX(), { return std::vector<float>{hux_input}; })":
    "must be trivially copyable",
  "HUX_DECLARE_PROCESSING(e, imu.get_accX(), { return &hux_input; })": "must not be a pointer",
  'HUX_REPORT("x", String, imu.get_accX())': "takes a hux::string or other text",
  "HUX_REGISTER_OUTPUT(imu.get_accX())": "returns an output value",
  'HUX_DECLARE_PROCESSING(f, imu.get_accX(), { HUX_DECLARE_OUTPUT_VALUE(v, Object, "v", hux_input) return 1; })':
    "must be output values",
  "auto g = HUX_SENSOR_CONFIGURATOR_BUILDER(st::HTS221).finalize(); HUX_REGISTER_SENSOR_CONFIGURATOR(imu, g)":
    "built for another part",
  "auto h = HUX_SENSOR_CONFIGURATOR_BUILDER(st::ISM330DHCX).add_ACC_FS_cfg_chan(imu.get_accX());":
    "values of the setting",
  "HUX_DECLARE_SENSOR(i, st::HTS221, {}, st::ISM330DHCX::default_configuration)": "declared for another part",
  "HUX_DECLARE_SIMULATION_DATA(j, hux::make_tuple(std::vector<float>{})) HUX_DECLARE_SENSOR(k, st::HTS221, j)":
    "each of temperature, humidity",
  [`${tree} HUX_DECLARE_DT_ENSEMBLE(l, t, imu.get_mean_accZ())`]: "another number of features",
};

describe("simulate, for C++", () => {
  before(function () {
    needs(this, "c++");
  });

  for (const CXX of compilers) {
    it(`runs a function that lacks its return, with a warning, with ${CXX}`, function () {
      needs(this, CXX);
      const body =
        "float kept;\nfloat keep(float x) { kept = x; }\nHUX_DECLARE_PROCESSING(p, imu.get_accX(), { keep(hux_input); return kept; })\n";
      const result = simulate(
        new Workspace({ "app.hpp": start + body + report("p"), "a.csv": "accX\n2\n" }),
        { CXX },
        "--data",
        "imu=a.csv",
      );
      expect(succeeds(result)).to.equal('{"v":2}\n');
      expect(result.stderr).to.match(/app.hpp:5:\d+: warning: this function can end without a return/);
    });

    it(`tells each misuse in plain words at the user's line, with ${CXX}`, function () {
      needs(this, CXX);
      const entries = Object.entries(mistakes);
      const workspace = new Workspace({ "app.hpp": start + entries.map(([line]) => `${line}\n`).join("") });
      const result = simulate(workspace, { CXX });
      refuses(result);
      const errors = result.stderr.split("\n").filter((line) => !line.startsWith(" ") && line);
      expect(errors, result.stderr).to.have.length(entries.length);
      entries.forEach(([, words], index) =>
        expect(errors[index]).to.match(new RegExp(`^app.hpp:${index + 4}:\\d+: error: .*${words}`)),
      );
    });

    it(`shows an ordinary error inside a body at its own line, with ${CXX}`, function () {
      needs(this, CXX);
      const workspace = new Workspace({
        "app.hpp": `${start}HUX_DECLARE_PROCESSING(a, imu.get_accX(), {\n  return hux_imput;\n})\n${report("a")}`,
      });
      const result = simulate(workspace, { CXX });
      refuses(result, "app.hpp:5:10: error:", "hux_imput");
      expect(result.stderr.match(/error:/g)).to.have.length(1);
    });
  }

  for (const CXX of compilers) {
    it(`compares plain structs and merges unlike Objects, with ${CXX}`, function () {
      needs(this, CXX);
      const workspace = new Workspace({
        "log.csv": "accX\n1\n1.5\n2\n",
        "app.hpp": `${start}struct Padded { char tag; double whole; };
          HUX_DECLARE_STATEFUL_PROCESSING(padded, int[2], imu.get_accX(), {
            Padded value;
            __builtin_memset(&value, ++hux_state[0], sizeof value);
            value.tag = 'a', value.whole = int(hux_input);
            return hux::make_tuple(std::array{value});
          })
          HUX_DECLARE_CHANNEL(changes, on_change, padded)
          HUX_DECLARE_PROCESSING(one, changes, {
            HUX_DECLARE_OUTPUT_VALUE(a, Integer, "a", hux::get<0>(hux_input)[0].whole)
            HUX_DECLARE_OUTPUT_VALUE(all, Object, "one", a)
            return all;
          })
          HUX_DECLARE_PROCESSING(two, one, {
            HUX_DECLARE_OUTPUT_VALUE(b, Boolean, "b", true)
            HUX_DECLARE_OUTPUT_VALUE(all, Object, "two", hux_input, b)
            return all;
          })
          HUX_DECLARE_CHANNEL(inner, merge, one, two)
          HUX_DECLARE_CHANNEL(outer, merge, inner, two)
          HUX_DECLARE_CHANNEL(distinct, on_change, outer)
          HUX_REGISTER_OUTPUT(distinct)`,
      });
      const expected = [1, 2].map((a) => `{"one":{"a":${a}}}\n{"two":{"one":{"a":${a}},"b":true}}\n`);
      expect(succeeds(simulate(workspace, { CXX }, "--data", "imu=log.csv"))).to.equal(expected.join(""));
    });
  }

  it("runs programs as people write them", () => {
    const workspace = new Workspace({
      "rows.csv": "t;h;at\n1,5;30;10\n4;10;20\n2;20;30\n",
      "app.hpp": `#include <sensor_language/lang.hpp>
        #include <sensor_language/sensors/STMicroelectronics/HTS221.hpp>
        namespace part = hux::sensors::STMicroelectronics::HTS221;
        auto doubled() {
          auto table = hux::simulation::load_csv<float, float, hux::uint64_t>("rows.csv", ";");
          for (float& value : hux::get<0>(table)) value *= 2;
          return table;
        }
        HUX_DECLARE_SIMULATION_DATA(rows, doubled());
        namespace room { HUX_DECLARE_SENSOR(read, part, rows, part::default_configuration) }
        HUX_DECLARE_SENSOR(alarm, part);
        HUX_DECLARE_CHANNEL(three, buffer<3>, room::read.get_temperature())
        HUX_DECLARE_PROCESSING(median, three, {
          int unused;
          std::sort(hux_input.begin(), hux_input.end());
          std::cout << "sorted" << std::endl;
          HUX_DECLARE_OUTPUT_VALUE(median, Float, "median", hux_input[1]);
          return median;
        })
        HUX_DECLARE_PROCESSING(first, three, { HUX_DECLARE_OUTPUT_VALUE(v, Float, "second", hux_input[1]); return v; });
        HUX_DECLARE_CHANNEL(both, merge, median, first);
        HUX_DECLARE_PROCESSING(twins, three, {
          HUX_DECLARE_OUTPUT_VALUE(a, Long, "a", 9007199254740993);
          HUX_DECLARE_OUTPUT_VALUE(b, String, "a", hux::string<2>("aé"));
          HUX_DECLARE_OUTPUT_VALUE(all, Object, "all", a, b);
          return all;
        });
        HUX_REGISTER_OUTPUT(both);
        HUX_REGISTER_OUTPUT(twins);
        HUX_DECLARE_PROCESSING(rate, three, { return part::configs::odr_7; });
        auto faster = HUX_SENSOR_CONFIGURATOR_BUILDER(part).add_ODR_cfg_chan(rate).finalize();
        HUX_REGISTER_SENSOR_CONFIGURATOR(room::read, faster);
        HUX_REGISTER_SENSOR_CONFIGURATOR(alarm, faster);`,
    });
    const result = simulate(workspace, {
      CXXFLAGS: "-fsanitize=address,undefined -fno-sanitize-recover=all",
    });
    expect(succeeds(result)).to.equal('{"median":4}\n{"second":8}\n{"all":{"a":9007199254740993,"a":"a"}}\n');
    expect(result.stderr).to.equal(
      "app.hpp:14:15: warning: unused variable 'unused' [-Wunused-variable]\n            int unused;\n                ^\n" +
        "sorted\nread reconfigured at 30 ms: odr = 7 Hz\nalarm reconfigured at 30 ms: odr = 7 Hz\n",
    );
  });

  it("names the node and the row of an exception or a crash, and skips a setting out of range", () => {
    const workspace = new Workspace({
      "app.hpp": `${start}HUX_DECLARE_PROCESSING(risky, imu.get_accX(), {
          if (hux_input == 2) throw std::runtime_error("no twos");
          if (hux_input == 3) __builtin_trap();
          return int(hux_input);
        })
        auto window = HUX_SENSOR_CONFIGURATOR_BUILDER(st::ISM330DHCX).add_WS_cfg_chan(risky).finalize();
        HUX_REGISTER_SENSOR_CONFIGURATOR(imu, window)
        ${report("risky")}`,
    });
    const on = (log: string) =>
      simulate(workspace, {}, "--data", `imu=${workspace.write("log.csv", log) && "log.csv"}`);
    const thrown = on("accX\n1\n2\n");
    refuses(thrown, 'error: node "risky" failed on the row at log.csv:3: no twos', "app.hpp:");
    expect(thrown.stdout).to.equal('{"v":1}\n');
    refuses(on("accX\n3\n"), 'node "risky" failed on the row at log.csv:2');
    expect(on("accX\n300\n7\n").stderr).to.match(
      /warning: skipping reconfigurations of "imu".*\nimu reconfigured at [\d.]+ ms: ws = 7/,
    );
  });

  it("takes a part of the user's own beside the built-in ones, and compiles again only when a header changes", () => {
    const workspace = new Workspace({
      "lux.yaml": `deps: [sensorloom/all.yaml]
compatible: { org: STMicroelectronics, part: Probe }
supported-buses: [i2c]
channels:
  ambient_temperature: [{ id: heat, read: { at: 0, type: u8 }, units: celsius }]
device: { i2c: { addresses: [0x40] } }
`,
      "log.csv": "heat [degF]\n212\n",
      "late/gain.hpp": "constexpr float gain = 1;",
      "app.hpp": `${start}#include <gain.hpp>
        HUX_DECLARE_SENSOR(probe, st::Probe)
        HUX_DECLARE_PROCESSING(scaled, probe.get_heat(), { return std::round(hux_input) * gain; })
        ${report("scaled")}`,
      "app.ts": `import { Float, sensor } from "sensorloom";
        import { Probe } from "./ts/index.js";
        export default sensor("probe", Probe).heat.map(Math.round).output("v", Float);`,
    });
    succeeds(workspace.sensorloom("generate", "lux.yaml", "--cpp", "cpp", "--ts", "ts"));
    expect(
      succeeds(workspace.sensorloom("simulate", "app.ts", "--data", "probe=log.csv", "--format", "ndjson")),
    ).to.equal('{"v":100}\n');

    const env = { SENSORLOOM_CACHE: workspace.path("cache") };
    const run = () => [
      succeeds(simulate(workspace, env, "-I", "cpp", "-I", "early", "-I", "late", "--data", "probe=log.csv")),
      readdirSync(workspace.path("cache/cpp")).filter((name) => !name.endsWith(".warnings")).length,
    ];
    expect([run(), run()]).to.deep.equal([
      ['{"v":100}\n', 1],
      ['{"v":100}\n', 1],
    ]);
    workspace.write("early/gain.hpp", "constexpr float gain = 2;");
    expect(run()).to.deep.equal(['{"v":200}\n', 2]);
  });

  it("emulates every built-in part as TypeScript does", () => {
    const parts = Object.values(builtIn)
      .filter((part) => part instanceof Part)
      .map(({ description }) => description);
    const makers = readdirSync(`${root}dist/include/huxon/sensors`).filter((name) => !name.endsWith(".hpp"));
    const makerOf = (name: string) =>
      makers.find((maker) => existsSync(`${root}dist/include/huxon/sensors/${maker}/${name}.hpp`));
    const values = Array.from({ length: 40 }, (_, row) => Math.fround((row - 20) ** 3 / 7));
    const times = values.map((_, row) => row * row * 3);
    const column = `std::vector<float>{${values.join(", ")}}`;
    const workspace = new Workspace({
      "app.hpp": parts
        .map(
          ({ name, sources }, at) => `#include <huxon/sensors/${makerOf(name)}.hpp>
          HUX_DECLARE_SIMULATION_DATA(d${at}, hux::make_tuple(${sources.flatMap((source) => (source.column ? [column] : [])).join(", ")}, std::vector<hux::uint64_t>{${times.join(", ")}}))
          HUX_DECLARE_SENSOR(s${at}, hux::sensors::${makerOf(name)}::${name}, d${at})
          HUX_DECLARE_PROCESSING(o${at}, s${at}.get_${sources[0].id}(), { HUX_DECLARE_OUTPUT_VALUE(v, Float, "${name}", hux_input) return v; })
          HUX_REGISTER_OUTPUT(o${at})`,
        )
        .join("\n"),
      "app.ts": `import { Float, merge, sensor } from "sensorloom";
        import * as parts from "sensorloom/sensors";
        export default merge(${parts.map(({ name, sources: [{ id }] }) => `sensor("${name}", parts.${name}).simulationData({ ${id}: [${values.join(", ")}], timestamp: [${times.join(", ")}] }).${id}.output("${name}", Float)`).join(", ")});`,
    });
    const output = succeeds(simulate(workspace, {}, "--emulate"));
    expect(parts.filter(({ name }) => output.includes(`"${name}"`))).to.have.length.above(10);
    expect(succeeds(workspace.sensorloom("simulate", "app.ts", "--emulate", "--format", "ndjson"))).to.equal(
      output,
    );
  });

  it("says when there is no compiler, no such part or no output", () => {
    const workspace = new Workspace({ "app.hpp": start });
    refuses(simulate(workspace, { CXX: "no-such-compiler" }), 'cannot run the compiler "no-such-compiler"');
    refuses(simulate(workspace, {}), "add HUX_REGISTER_OUTPUT");
    workspace.write("app.hpp", "#include <huxon/sensors/Acme.hpp>\n");
    refuses(simulate(workspace, {}), "app.hpp:1:10", "generate SPEC --cpp DIR");
  });
});
