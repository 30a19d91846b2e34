import { expect } from "chai";
import { Diagnostics } from "../../../generator/input/diagnostics.js";
import { placeTrees } from "../../../generator/mlc/placement.js";
import { recoverProgram } from "../../../generator/mlc/recover.js";
import { findPart } from "../../../generator/catalog/find-part.js";

const stump = (threshold = 0.1) => ({
  classes: ["low", "high"],
  trees: [[{ feature: 0, threshold, low: 1, high: 2 }, 0, 1]],
});
const use = (inputs, tree = stump(), name = "tree") => ({ name, tree, inputs });

function place(trees, { part: name = "ISM330DHCX", settings = {}, ...rest } = {}) {
  const part = findPart(name, new Diagnostics()).device;
  const defaults = Object.fromEntries(part.settings.map((setting) => [setting.key, setting.default]));
  const given = part.mlc ? { accOdr: 26, gyrOdr: 26, ws: 26, ...settings } : {};
  const placement = placeTrees({
    part,
    settings: { ...defaults, ...given },
    trees,
    reconfigured: [],
    otherInputs: [],
    ...rest,
  });
  return { ...placement, decoded: placement.program && recoverProgram(placement.program.writes, part) };
}

describe("placeTrees", () => {
  it("moves a tree into the sensor, with its threshold rounded down and the gyroscope off", () => {
    const { trees, decoded, needsSamples, busUse } = place([use(["mean_accZ"], stump(0.3))]);
    expect(trees[0]).to.include({ runsOn: "sensor", result: 0 });
    expect(decoded.trees[0].nodes[0].threshold).to.equal(0.2998046875);
    expect(decoded.settings).to.include({ accOdr: 26, gyrOdr: "off" });
    expect(needsSamples).to.equal(false);
    expect(busUse).to.deep.equal({
      placed: { sources: [], results: 1, usesTime: false },
      unplaced: { sources: ["accX", "accY", "accZ"], results: 0 },
    });
  });

  it("shares features between trees, and numbers only the results of those placed", () => {
    const { trees, decoded, needsSamples, warnings } = place([
      use(["var_accV", "max_gyrX"]),
      use({ reason: "it takes a sum" }),
      use(["max_gyrX"]),
    ]);
    expect(trees.map(({ result }) => result)).to.deep.equal([0, undefined, 1]);
    expect(trees[1]).to.include({ runsOn: "processor", reason: "it takes a sum" });
    expect(decoded.features).to.have.length(2);
    expect(decoded.trees[1].nodes[0].feature).to.equal(1);
    expect(needsSamples).to.equal(true);
    expect(warnings.join()).to.include("several trees");
  });

  it("shares one filter between the axes that it is applied to", () => {
    const filter = { type: "high_pass", coefficients: {} };
    const { decoded } = place([use(["max_accZ", "max_accV", "min_accY"].map((id) => ({ id, filter })))]);
    expect(decoded.filters.map(({ signal }) => signal)).to.deep.equal([0, 3]);
    expect(decoded.features.map(({ signal }) => signal)).to.deep.equal([7, 8, 6]);
  });

  it("leaves the gyroscope as it is for other nodes", () => {
    for (const rest of [
      { otherInputs: ["gyrY"] },
      { otherInputs: ["p2p_gyrV"] },
      { reconfigured: ["gyrFs"] },
    ])
      expect(place([use(["mean_accZ"])], rest).decoded.settings).to.include({ gyrOdr: 26, gyrFs: 2000 });
  });

  it("places as many trees as fit", () => {
    const { trees } = place(Array.from({ length: 9 }, () => use(["mean_accZ"])));
    expect(trees.filter(({ runsOn }) => runsOn === "sensor")).to.have.length(8);
    expect(trees[8].reason).to.include("at most 8 trees");
  });

  for (const [reason, tree, rest] of [
    ["no Machine Learning Core", use(["accX"]), { part: "BMA422" }],
    ["accX is not a feature", use(["accX"])],
    ["cannot vote", use(["mean_accZ"], { classes: ["a"], trees: [[0], [0]] })],
    [
      "17 classes",
      use(["mean_accZ"], { ...stump(), classes: [..."abcdefghijklmnopq"] }),
      { part: "LSM6DSOX" },
    ],
    ["changes acc_fs", use(["mean_accZ"]), { reconfigured: ["accFs"] }],
    ["changes ws", use(["mean_accZ"]), { reconfigured: ["ws"] }],
    ["acc_odr is 208", use(["mean_accZ"]), { settings: { accOdr: 208 } }],
    ["gyr_odr differs", use(["mean_gyrZ"]), { settings: { gyrOdr: 52 } }],
    ["read this sensor at 52 Hz", use(["mean_accZ"]), { settings: { gyrOdr: 52 }, otherInputs: ["gyrX"] }],
    ["only a guess", use(["neg_peaks_accZ"])],
  ]) {
    it(`keeps a tree on the processor: ${reason}`, () => {
      const { trees, program } = place([tree], rest);
      expect(trees[0].runsOn).to.equal("processor");
      expect(trees[0].reason).to.include(reason);
      expect(program).to.equal(undefined);
    });
  }
});
