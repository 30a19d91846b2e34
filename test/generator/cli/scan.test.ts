import { expect } from "chai";
import { fakeBoard } from "../../support/fake-board.js";
import { refuses, succeeds } from "../../support/workspace.js";

describe("scan", () => {
  const board = fakeBoard(`
    const blank = { transfer: (address, write, length) => new Uint8Array(length) };
    const chips = { 0x0b: blank, 0x48: blank, 0x50: blank, 0x6b: new SimulatedDevice(parts.LSM6DSOX).i2c(0x6b) };
    const transfer = (address, ...rest) => chips[address].transfer(address, ...rest);
    kernel.devices["i2c-1"] = { transfer, claimed: [0x76] };
    kernel.devices["i2c-2"] = { transfer, abilities: 0x0efe0001 };`);

  it("lists what answers, and asks as i2cdetect does", () => {
    const lines = succeeds(board.sensorloom("scan --i2c i2c-1")).trimEnd().split("\n");
    expect(lines.map((line) => line.slice(0, 4))).to.deep.equal(["0x0B", "0x48", "0x50", "0x6B", "0x76"]);
    expect(lines[0]).to.equal("0x0B  is not a built-in part");
    expect(lines[3]).to.match(/may be .*ISM330DHCX.*LSM6DSOX/);
    expect(lines[4]).to.match(/belongs to a kernel driver, and may be .*BME280/);
    const expected = Array.from({ length: 0x70 }, (_, index) => (8 + index).toString(16))
      .filter((address) => address !== "76")
      .map((address) => `${/^(3[0-7]|5.)$/.test(address) ? "byte read" : "quick write"} @${address}`);
    expect(board.transactions()).to.deep.equal(expected);
  });

  it("reads identities when asked, and writes no register", () => {
    const output = succeeds(board.sensorloom("scan --i2c i2c-1 --identify"));
    expect(output)
      .to.match(/^0x6B {2}has the identity of .*LSM6DSOX/m)
      .and.not.include("ISM330DHCX");
    expect(output).to.match(/^0x48 {2}may be .*TMP105/m);
    const probes = board.transactions().slice(0x70 - 1);
    expect(probes).to.include("w1 r1 @6b");
    for (const probe of probes) expect(probe).to.match(/^w1 r\d @(48|6b)$/);
  });

  it("says what it skipped on a controller that cannot make an empty write", () => {
    const result = board.sensorloom("scan --i2c i2c-2");
    expect(succeeds(result)).to.equal("0x50  is not a built-in part\n");
    expect(result.stderr).to.include("88 addresses were skipped; add --by-reading");
    expect(succeeds(board.sensorloom("scan --i2c i2c-2 --by-reading"))).to.include("0x6B");
  });

  it("names a bus that is not there", () => {
    refuses(board.sensorloom("scan --i2c 9999"), "cannot open /dev/i2c-9999: it does not exist");
  });
});
