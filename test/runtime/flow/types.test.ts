import { typeCheck } from "../../support/toolchains.js";
import { Workspace } from "../../support/workspace.js";

const source = `
import { combineLatest, Double, Float, live, Long, merge, replay, type Run, sensor, type Stream, Tree, zipLatest } from "sensorloom";
import { HTS221, ISM330DHCX } from "sensorloom/sensors";

const imu = sensor("imu", ISM330DHCX, ISM330DHCX.config().accOdr(26).accFs(2));
const air = sensor("air", HTS221, { odr: 7 });
const range = imu.accX.map((g) => (g > 1.8 ? 16 : 2));
const tree = new Tree({ name: "t", features: ["a", "b"], classes: ["low", "high"], trees: [[0]] });

imu.reconfigure({ accFs: range, ws: imu.accX.map((g) => (g > 1 ? 26 : 52)) });
imu.reconfigure({ accFs: merge(imu.accX.map(() => 2 as const), range) });
export const mixed: Stream<number> = merge(imu.accX, air.humidity, imu.abs_p2p_gyrV2);
export const tuple: Stream<readonly [number, readonly number[]]> = combineLatest(imu.accX, imu.accY.buffer(3));
export const classes: Stream<"low" | "high"> = zipLatest(imu.mean_accZ, imu.var_accV).classify(tree);
const record = zipLatest(imu.timestamp, classes).map(([at, pose]) => ({ at, inner: { pose, up: true } }));
const app = record.output("r", { at: Long, inner: { pose: String, up: Boolean } });
merge(app, imu.accX.output("x", Float));
void replay(app).forEach(({ value }) => value.inner.pose satisfies "low" | "high");
const several = merge(imu.accX.output("x", Float), classes.output("pose", String));
export const replayed: Run<number | "low" | "high"> = replay(several);
export const running: Run<number | "low" | "high"> = live(several, { drivers: {}, onError() {} });
export const stated: Run<number> = replay<number>(imu.accX.output("x", Float));
// @ts-expect-error: a value may come from either output
export const narrowed: Run<number> = replay(several);

// @ts-expect-error: a measurement and a time
merge(imu.accX, imu.timestamp);
// @ts-expect-error: the same, the other way round
merge(imu.timestamp, imu.accX);
// @ts-expect-error: a number and a boolean
merge(imu.accX, imu.accX.map((g) => g > 1));
// @ts-expect-error: tuples of two lengths
merge(zipLatest(imu.accX), zipLatest(imu.accX, imu.accY));
// @ts-expect-error: no inputs
zipLatest();
// @ts-expect-error: no such range
imu.reconfigure({ accFs: imu.accX.map((g) => (g > 1.8 ? 3 : 2)) });
// @ts-expect-error: a setting of another part
air.reconfigure({ accFs: range });
// @ts-expect-error: a configuration of another part
sensor("other", HTS221, ISM330DHCX.config());
// @ts-expect-error: the same, built
sensor("other", HTS221, ISM330DHCX.config().build());
// @ts-expect-error: no such rate
sensor("other", HTS221, { odr: 5 });
// @ts-expect-error: columns of another part
air.simulationData({ accX: [1] });
// @ts-expect-error: this part has no Machine Learning Core
export const feature = air.mean_accZ;
// @ts-expect-error: too few features
zipLatest(imu.mean_accZ).classify(tree);
// @ts-expect-error: too many
zipLatest(imu.accX, imu.accY, imu.accZ).classify(tree);
// @ts-expect-error: a number is not text
imu.accX.output("x", String);
// @ts-expect-error: an array is not an output value
imu.accX.buffer(2).output("x", Double);
// @ts-expect-error: a member has no schema
record.output("r", { at: Long });
// @ts-expect-error: nor is nothing a value
imu.accX.map(() => undefined).output("x", Float);
// @ts-expect-error: a statistic needs a buffer
imu.accX.mean();
// @ts-expect-error: a filter needs numbers
imu.accX.buffer(4).lowPass(1);
// @ts-expect-error: a spectrum is an array
imu.accX.buffer(4).spectrum().output("s", Float);
// @ts-expect-error: this stream is not an output
replay(imu.accX);
// @ts-expect-error: a live run must say what becomes of errors
live(app, { drivers: {} });
`;

describe("the types of a dataflow application", () => {
  it("are inferred, and make misuse an error", () => {
    typeCheck(new Workspace({ "app.ts": source }).linkPackage(), "app.ts");
  });
});
