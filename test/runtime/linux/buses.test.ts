import { expect } from "chai";
import { openI2c, openSpi } from "../../../runtime/typescript/node.js";
import { FakeKernel, fullI2c } from "../../support/fake-kernel.js";
import { skipWithout } from "../../support/toolchains.js";
import { Workspace } from "../../support/workspace.js";

const failure = (work: Promise<unknown> | unknown) =>
  Promise.resolve(work).then(
    () => expect.fail("it succeeded"),
    (error: Error) => error.message,
  );
const bytes = (...values: number[]) => Uint8Array.from(values);

describe("Linux buses", () => {
  const workspace = new Workspace({ "i2c-1": "", spi: "", plain: "" });
  const kernel = new FakeKernel();
  let written: number[][] = [];
  const chip = (write: Uint8Array, length: number) => {
    written.push([...write]);
    return Uint8Array.from({ length }, (_, index) => (write[0] ?? 0x70) + index);
  };
  const i2c = (options = {}) => {
    const transfer = (address: number, write: Uint8Array, length: number) =>
      address === 0x48 ? chip(write, length) : expect.fail("no acknowledgement");
    kernel.devices["i2c-1"] = { transfer, ...options };
    return openI2c(workspace.path("i2c-1"));
  };

  before(async function () {
    if (process.platform !== "linux") this.skip();
    const koffi = await import("koffi").catch(() => skipWithout(this, "koffi"));
    Object.assign(koffi.default, kernel.koffi);
  });
  beforeEach(() => {
    kernel.log.length = 0;
    written = [];
  });

  it("keeps a write and a read of any length in one transaction, and leaves out an empty half", async () => {
    const bus = await i2c();
    expect(await bus.transfer(0x48, bytes(5, 6), 40)).to.deep.equal(chip(bytes(5), 40));
    expect(await bus.transfer(0x48, bytes(), 2)).to.deep.equal(bytes(0x70, 0x71));
    await bus.transfer(0x48, bytes(1, 2, 3), 0);
    await bus.transfer(0x48, bytes(), 0);
    expect(kernel.log).to.deep.equal(["w2 r40 @48", "r2 @48", "w3 @48", "w0 @48"]);
    expect(await failure(bus.transfer(0x48, bytes(0), bus.maxTransfer! + 1))).to.include("at most 8192");
    expect(await failure(bus.transfer(0x90, bytes(0), 1))).to.include("7 bits");
  });

  it("never talks to an address that a kernel driver owns, nor to the general call in its place", async () => {
    const bus = await i2c({ claimed: [0x49] });
    for (let attempt = 0; attempt < 2; attempt++) {
      const message = await failure(bus.transfer(0x49, bytes(0), 1));
      expect(message).to.include("a kernel driver owns address 0x49").and.include("1-0049/driver/unbind");
    }
    expect(kernel.log).to.deep.equal([]);
  });

  it("names the device and the address, however the controller reports a refusal", async () => {
    for (const [refusal, name] of Object.entries({ 6: "ENXIO", 121: "EREMOTEIO", 5: "EIO" })) {
      const bus = await i2c({ refusal: Number(refusal) });
      expect(await failure(bus.transfer(0x4a, bytes(0), 1))).to.equal(
        `nothing acknowledged address 0x4A on ${workspace.path("i2c-1")} (${name})`,
      );
      expect(await bus.transfer(0x48, bytes(7), 1)).to.deep.equal(bytes(7));
    }
  });

  it("puts the same bytes on the wires of an SMBus controller, or says that it cannot", async () => {
    const bus = await i2c({ abilities: fullI2c - 1 });
    expect(bus.maxTransfer).to.equal(32);
    const writes = [[], [1], [1, 2], [1, 2, 3], [1, 2, 3, 4]];
    for (const write of writes) await bus.transfer(0x48, bytes(...write), 0);
    expect(written).to.deep.equal(writes);
    expect(await bus.transfer(0x48, bytes(), 1)).to.deep.equal(bytes(0x70));
    for (const length of [1, 2, 3, 32])
      expect(await bus.transfer(0x48, bytes(9), length)).to.deep.equal(chip(bytes(9), length));
    expect(await failure(bus.transfer(0x48, bytes(), 6))).to.include("is an SMBus controller");
    expect(await failure(bus.transfer(0x48, bytes(1, 2), 1))).to.include("is an SMBus controller");
    expect((await i2c({ abilities: 0x007f_0000 })).maxTransfer).to.equal(2);
  });

  it("keeps each address with its transfer when drivers share the bus, and closes after the last", async () => {
    const bus = await i2c({ abilities: fullI2c - 1 });
    const transfers = [0x48, 0x49, 0x48].map((address) => bus.transfer(address, bytes(1), 1));
    const results = await Promise.allSettled([...transfers, bus.close(), bus.close()]);
    expect(results.map(({ status }) => status[0]).join("")).to.equal("frfff");
    expect(kernel.log.map((line) => line.slice(-2))).to.deep.equal(["48", "49", "48"]);
    expect(await failure(bus.transfer(0x48, bytes(1), 1))).to.include("has been closed");
  });

  it("refuses to open what is not a bus", async () => {
    expect(await failure(openI2c(9999))).to.include("cannot open /dev/i2c-9999: it does not exist");
    expect(await failure(openI2c(workspace.path("plain")))).to.include("it is not an I2C device");
  });

  it("sets the part's SPI mode, keeps the board's wiring, and sends one message", async () => {
    const part = (spi: object) => ({ description: { name: "Chip", spi } }) as never;
    kernel.devices["spi"] = { transfer: chip, mode: 0x04 | 0x08 | 1 };
    const bus = await openSpi(workspace.path("spi"), part({ mode: 2 }), { speedHz: 500 });
    expect(await bus.transfer(bytes(3, 4), 2)).to.deep.equal(bytes(3, 4));
    expect(await bus.transfer(bytes(), 1)).to.deep.equal(bytes(0x70));
    await bus.transfer(bytes(8), 0);
    expect(kernel.log).to.deep.equal(["mode 6 w2@500 r2@500", "mode 6 r1@500", "mode 6 w1@500"]);
    expect(await failure(bus.transfer(bytes(1), 5000))).to.include("spidev.bufsiz");
    expect(await failure(openSpi(workspace.path("spi"), part({ mode: 3, threeWire: true })))).to.include(
      "does not support SPI mode 3 on three wires",
    );
  });
});
