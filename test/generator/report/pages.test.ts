import { expect } from "chai";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { findTool, needs } from "../../support/toolchains.js";
import { root, succeeds, Workspace } from "../../support/workspace.js";

const markup = `</script><img src=x onerror="alert(1)">&amp;`;

const arff = `@relation r
@attribute '${markup}' numeric
@attribute idle numeric
@attribute class {calm, '${markup}'}
@data
${Array.from({ length: 20 }, (_, row) => `${row}, 1, ${row < 8 ? "calm" : `'${markup}'`}`).join("\n")}`;

const log = `timestamp,accZ\n${Array.from({ length: 1000 }, (_, row) => `${5000 + row * 10},${row < 400 ? 1 : 9}`).join("\n")}`;

const typescript = `import { Float, Long, sensor, zipLatest } from "sensorloom";
import { ISM330DHCX } from "sensorloom/sensors";
import tree from "./tree.js";
const imu = sensor("imu", ISM330DHCX, { accOdr: 104, ws: 10 });
const kind = zipLatest(imu.max_accZ, imu.min_accZ).classify(tree);
imu.reconfigure({ gyrFs: kind.map((name) => (name === "calm" ? 2000 : 500)) });
export default zipLatest(imu.accZ, kind, imu.timestamp)
  .map(([z, name, time]) => ({ z, name, time }))
  .output(${JSON.stringify(markup)}, { z: Float, name: String, time: Long });`;

const cpp = `#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics/ISM330DHCX.hpp>
#include "tree.hpp"
HUX_DECLARE_SENSOR(imu, hux::sensors::STMicroelectronics::ISM330DHCX, {});
HUX_DECLARE_CHANNEL(features, zip_latest, imu.get_accZ(), imu.get_accZ());
HUX_DECLARE_DT_ENSEMBLE(kind, tree_description, features);
HUX_DECLARE_PROCESSING(report, kind, {
  HUX_DECLARE_OUTPUT_VALUE(value, Integer, "index", hux_input);
  return value;
});
HUX_REGISTER_OUTPUT(report);`;

describe("reports in a browser", () => {
  const here = new Workspace({ "rows.arff": arff, "log.csv": log, "app.ts": typescript, "app.hpp": cpp });
  const simulate = (app: string, report: string) =>
    succeeds(here.sensorloom("simulate", app, "--data", "imu=log.csv", "--report", report));
  let browser: Browser | undefined;
  let page: Page;
  let mishaps: string[] = [];

  async function open(file: string) {
    const url = pathToFileURL(here.path(file)).href;
    page = await browser!.newPage({ viewport: { width: 1100, height: 1400 } });
    page.on("console", (message) => mishaps.push(message.text()));
    page.on("pageerror", (error) => mishaps.push(error.message));
    page.on("request", (request) => request.url() === url || mishaps.push(request.url()));
    await page.goto(url);
    expect(await page.locator("img").count()).to.equal(0);
  }
  const texts = async (selector: string) =>
    (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, " ").trim());
  const figure = (title: string) => page.locator("#timeline figure", { hasText: title });

  /** The colour that a plot has at a share of its width and height. */
  const pixel = (title: string, x: number, y: number) =>
    figure(title).evaluate(
      async (element, [x, y]) => {
        await new Promise(requestAnimationFrame);
        const area = element.querySelector<HTMLElement>(".u-over")!;
        const at = [area.offsetLeft + x * area.offsetWidth, area.offsetTop + y * area.offsetHeight] as const;
        const copy = new OffscreenCanvas(1, 1).getContext("2d")!;
        copy.drawImage(element.querySelector("canvas")!, -Math.round(at[0]), -Math.round(at[1]));
        return [...copy.getImageData(0, 0, 1, 1).data];
      },
      [x, y],
    );

  before(async function () {
    needs(this, "chromium");
    succeeds(
      here.sensorloom(..."train rows.arff -o tree.ts -o tree.hpp --folds 2 --report train.html".split(" ")),
    );
    simulate("app.ts", "ts.html");
    browser = await chromium.launch({ executablePath: findTool("chromium") });
  });
  beforeEach(() => void (mishaps = []));
  afterEach(() => void expect(mishaps).to.deep.equal([]));
  after(() => browser?.close());

  it("train: shows the tree, the matrices, the thresholds and the capacity, with names as text", async () => {
    await open("train.html");
    expect(await texts(".box.tinted .detail")).to.deep.equal(["8 rows", "12 rows"]);
    expect((await texts(".matrix tr")).slice(1, 3)).to.deep.equal([`${markup} 12 0 100%`, "calm 0 8 100%"]);
    expect(await page.locator(".matrix").count()).to.equal(2);
    expect(await texts(".distribution figcaption")).to.deep.equal([`${markup} 1 decision`, "idle not used"]);
    expect(await texts(".threshold")).to.deep.equal(["7.5"]);
    expect(await texts(".capacity tr")).to.include("decisions 1 of 512");
  });

  it("train: draws a large tree in parts that hold every leaf", async () => {
    const rows = Array.from({ length: 60 }, (_, row) => `${row}, ${"ab"[row % 2]}`);
    here.write("deep.arff", `@attribute x real\n@attribute class {a, b}\n@data\n${rows.join("\n")}`);
    succeeds(here.sensorloom("train", "deep.arff", "--report", "deep.html"));
    await open("deep.html");
    expect(await texts("summary")).to.deep.equal(["Part 2: 45 rows", "Part 3: 30 rows", "Part 4: 15 rows"]);
    expect(await page.locator(".box.tinted").count()).to.equal(60);
  });

  it("train: zooms the tree", async () => {
    await open("train.html");
    const width = async () => (await page.locator(".diagram svg").boundingBox())!.width;
    const before = await width();
    await page.getByLabel("Zoom in").click();
    expect(await width()).to.be.closeTo(before * 1.25, 1);
    await page.getByText("Fit", { exact: true }).click();
    expect(await width()).to.equal(before);
  });

  it("simulate: shows signals, marks, counts and placement, with names as text", async () => {
    await open("ts.html");
    const captions = await page
      .locator("#timeline figcaption")
      .evaluateAll((all) => all.map((each) => each.firstChild!.textContent));
    expect(captions).to.deep.equal(["reconfigurations", "imu acceleration", "tree", `${markup}.z`]);
    expect(await texts("#timeline figcaption small")).to.include(`tree · output as ${markup}.name`);
    const cells = await texts(".list th, .list td");
    expect(cells).to.include.members(["in imu", "4.090 s", "imu: gyr_fs = 500 dps"]);
    const boxes = await texts(".box text");
    expect(boxes).to.include.members(["1,000 valuessource", "100 valuestree in imu"]);
    await figure("imu acceleration").locator(".u-over").hover();
    expect(await figure("imu acceleration").locator(".u-value").last().textContent()).to.equal("9 g");
  });

  it("simulate: zooms every plot by dragging across one", async () => {
    await open("ts.html");
    expect(await texts("#range")).to.deep.equal(["0.000 s to 9.990 s"]);
    const calmAtTheEnd = async () => (await pixel("treetree", 0.93, 0.75))[3] === 255;
    expect(await calmAtTheEnd()).to.equal(false);

    const { x, y, width } = (await figure("imu acceleration").locator(".u-over").boundingBox())!;
    await page.mouse.move(x + 0.1 * width, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 0.3 * width, y + 20, { steps: 3 });
    await page.mouse.up();
    const [start, end] = (await texts("#range"))[0].match(/[\d.]+/g)!.map(Number);
    expect(start).to.be.closeTo(1, 0.05);
    expect(end).to.be.closeTo(3, 0.05);
    expect(await calmAtTheEnd()).to.equal(true);

    await page.getByLabel("Later").click();
    expect(parseFloat((await texts("#range"))[0])).to.be.closeTo(2, 0.05);
    await page.mouse.dblclick(x + 50, y + 20);
    expect(await texts("#range")).to.deep.equal(["0.000 s to 9.990 s"]);
  });

  it("simulate: repaints when the system turns dark", async () => {
    await open("ts.html");
    const light = await pixel("treetree", 0.33, 0.75);
    await page.emulateMedia({ colorScheme: "dark" });
    await page.evaluate(() => new Promise(requestAnimationFrame));
    expect(await pixel("treetree", 0.33, 0.75)).not.to.deep.equal(light);
  });

  it("simulate: works for C++", async function () {
    needs(this, "g++");
    simulate("app.hpp", "cpp.html");
    await open("cpp.html");
    expect(await page.locator("#timeline figure canvas").count()).to.equal(3);
    expect(await texts(".box text")).to.include("1,000 valuestree on the processor");
  });

  it("simulate: draws a spectrogram, and reads a cell under the pointer", async () => {
    succeeds(
      here.sensorloom(
        "simulate",
        `${root}examples/vibration/app.ts`,
        "--no-type-check",
        "--report",
        "s.html",
      ),
    );
    await open("s.html");
    // The rattle is at three quarters of the highest frequency, and only in the second half of the log.
    const [quiet, loud] = [await pixel("logarithmic", 0.2, 0.26), await pixel("logarithmic", 0.9, 0.26)];
    expect(loud[1]).to.be.above(quiet[1] + 100);
    const area = figure("logarithmic").locator(".u-over");
    const { width, height } = (await area.boundingBox())!;
    await area.hover({ position: { x: 0.9 * width, y: 0.26 * height } });
    expect(await texts(".heat-legend output")).to.deep.equal(["75 Hz: about 0.4 g"]);
  });

  it("simulate: works without data", async () => {
    succeeds(here.sensorloom("simulate", "app.ts", "--report", "empty.html"));
    await open("empty.html");
    expect(await texts(".note")).to.deep.equal(["There are none, since no sensor had data."]);
  });
});
