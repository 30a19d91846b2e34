// The TypeScript runtime against RxJS and a plain loop, on the graphs that bench/flow/graphs.hpp has in C++.
import * as rx from "rxjs";
import { type Application, combineLatest, Double, merge, replay, sensor, zipLatest } from "sensorloom";
import { HTS221, ISM330DHCX } from "sensorloom/sensors";
import { type Benchmark, type Figure, median } from "./measure.js";

const rows = 4_000_000;
/** The second sensor has a row after every eighth of the first. */
const stride = 8;

let seed = 1;
const column = (length: number): Float32Array =>
  Float32Array.from({ length }, () => ((seed = (seed * 1664525 + 1013904223) % 2 ** 32) >>> 24) / 96 - 1.3);
const times = (length: number, step: number): Float64Array =>
  Float64Array.from({ length }, (_, row) => row * step);
const imuRows = {
  accX: column(rows),
  accY: column(rows),
  accZ: column(rows),
  gyrZ: column(rows),
  timestamp: times(rows, 1),
};
const airRows = {
  temperature: column(rows / stride),
  humidity: column(rows / stride),
  timestamp: times(rows / stride, stride),
};

const power = ([x, y, z]: readonly [number, number, number]): number => x * x + y * y + z * z;
const norm = ([x, y, z]: readonly [number, number, number]): number => Math.sqrt(x * x + y * y + z * z);
const largest = (values: readonly number[]): number =>
  values.reduce((most, value) => (value > most ? value : most), 0);
const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
const smooth = (level: number, value: number): number => level + (value - level) * 0.125;
const isMoving = (level: number): number => Number(level > 2);
const dewPoint = ([temperature, humidity]: readonly [number, number]): number =>
  temperature - (100 - humidity) / 5;
const drift = ([turn, dew]: readonly [number, number]): number => turn - dew * 0.5;

// Each version returns the sum of its outputs.
async function sensorloom(wide: boolean): Promise<number> {
  const imu = sensor("imu", ISM330DHCX).simulationData(imuRows);
  const air = sensor("air", HTS221).simulationData(airRows);
  const axes = zipLatest(imu.accX, imu.accY, imu.accZ);
  const application: Application<number> = wide
    ? merge(
        axes.map(power).scan(0, smooth).map(isMoving).onChange().output("moving", Double),
        combineLatest(imu.gyrZ.buffer(26).map(mean), zipLatest(air.temperature, air.humidity).map(dewPoint))
          .map(drift)
          .output("drift", Double),
      )
    : axes.map(norm).buffer(104).map(largest).onChange().output("peak", Double);
  let sum = 0;
  await replay(application).forEach(({ value }) => (sum += value));
  return sum;
}

function rxjs(wide: boolean): number {
  const source = (): rx.Subject<number> => new rx.Subject();
  const [x, y, z, turn, temperature, humidity] = [source(), source(), source(), source(), source(), source()];
  const axes = rx.zip(x, y, z);
  const outputs = wide
    ? rx.merge(
        axes.pipe(rx.map(power), rx.scan(smooth, 0), rx.map(isMoving), rx.distinctUntilChanged()),
        rx
          .combineLatest([
            turn.pipe(rx.bufferCount(26), rx.map(mean)),
            rx.zip(temperature, humidity).pipe(rx.map(dewPoint)),
          ])
          .pipe(rx.map(drift)),
      )
    : axes.pipe(rx.map(norm), rx.bufferCount(104), rx.map(largest), rx.distinctUntilChanged());
  let sum = 0;
  outputs.subscribe((value) => (sum += value));
  for (let row = 0; row < rows; row++) {
    x.next(imuRows.accX[row]!);
    y.next(imuRows.accY[row]!);
    z.next(imuRows.accZ[row]!);
    if (!wide) continue;
    turn.next(imuRows.gyrZ[row]!);
    if (row % stride !== 0) continue;
    temperature.next(airRows.temperature[row / stride]!);
    humidity.next(airRows.humidity[row / stride]!);
  }
  return sum;
}

function peakLoop(): number {
  const { accX, accY, accZ } = imuRows;
  let [sum, most, last] = [0, 0, NaN];
  for (let row = 0; row < rows; row++) {
    most = Math.max(
      most,
      Math.sqrt(accX[row]! * accX[row]! + accY[row]! * accY[row]! + accZ[row]! * accZ[row]!),
    );
    if (row % 104 < 103) continue;
    if (most !== last) sum += last = most;
    most = 0;
  }
  return sum;
}

async function compare(
  name: string,
  versions: Record<string, () => number | Promise<number>>,
): Promise<Figure> {
  const runs = Object.entries(versions).map(([label, run]) => ({ label, run, times: [] as number[] }));
  const sums = new Set<number>();
  for (let round = 0; round < 7; round++) {
    for (const { run, times } of runs) {
      const start = performance.now();
      sums.add(await run());
      times.push(performance.now() - start);
    }
  }
  if (sums.size > 1) throw new Error(`the versions of the ${name} graph disagree`);
  const [ours, theirs] = runs.map(({ times }) => median(times));
  const rates = runs.map(({ label, times }) => `${label} ${(rows / median(times) / 1000).toFixed(1)}`);
  return {
    name: `${name} graph, rows a second against RxJS`,
    value: theirs! / ours!,
    unit: "×",
    atLeast: name === "peak" ? 15 : 10,
    detail: `in millions: ${rates.join(", ")}`,
  };
}

export const benchmark: Benchmark = async () => [
  await compare("peak", {
    Sensorloom: () => sensorloom(false),
    RxJS: () => rxjs(false),
    "a plain loop": peakLoop,
  }),
  await compare("wide", { Sensorloom: () => sensorloom(true), RxJS: () => rxjs(true) }),
];
