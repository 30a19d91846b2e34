import { expect } from "chai";
import { readFileSync } from "node:fs";
import { currentPartsPage, partsPage } from "../../scripts/parts-table.js";

describe("the manual's table of parts", () => {
  it("is current", async () => {
    expect(readFileSync(partsPage, "utf8"), "run npx tsx scripts/parts-table.ts").to.equal(
      await currentPartsPage(),
    );
  });
});
