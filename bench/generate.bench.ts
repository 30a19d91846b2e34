import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Benchmark, type Figure, peakMegabytes, race, run, sensorloom } from "./measure.js";

/** A synthetic spec in Pigweed's own dialect, so that both tools read the same files. */
const spec = (index: number): string => `deps:
  - pw_sensor/attributes.yaml
  - pw_sensor/channels.yaml
  - pw_sensor/triggers.yaml
  - pw_sensor/units.yaml
compatible:
  org: bench
  part: imu${index}
description: Synthetic inertial sensor number ${index}
supported-buses: [i2c, spi]
channels:
  acceleration:
    - name: X
    - name: Y
    - name: Z
  rotational_velocity: []
  die_temperature: []
attributes:
  - attribute: sample_rate
    channel: acceleration
    units: frequency
  - attribute: range
    channel: acceleration
    units: acceleration
triggers:
  - data_ready
`;

/** Pigweed's generator, from the checkout that PW_ROOT names. */
function pigweed(checkout: string, specs: readonly string[], scratch: string): () => unknown {
  const python = process.env["PYTHON"] ?? "/usr/bin/python3";
  const generator = `${python} -m pw_sensor.constants_generator --package pw.sensor`;
  const command = [
    python,
    "-m",
    "pw_sensor.sensor_desc",
    "-I",
    checkout,
    "-g",
    generator,
    "-o",
    "pigweed.h",
    ...specs,
  ];
  return () => run(command, scratch, { PYTHONPATH: join(checkout, "pw_sensor/py") });
}

export const benchmark: Benchmark = (scratch) => {
  const all = Array.from({ length: 2000 }, (_, index) => {
    writeFileSync(join(scratch, `imu${index}.yaml`), spec(index));
    return `imu${index}.yaml`;
  });
  const command = (count: number, ...more: string[]): string[] => [
    ...sensorloom,
    "generate",
    ...all.slice(0, count),
    "--header",
    `${count}.h`,
    ...more,
  ];
  const ours =
    (count: number, ...more: string[]) =>
    () =>
      run(command(count, ...more), scratch);
  const bare = (): unknown => run([process.execPath, "-e", "0"], scratch);
  const ratio = (name: string, time: number, base: number, atMost?: number): Figure => ({
    name,
    value: time / base,
    unit: "×",
    atMost,
    detail: `${time.toFixed(0)} ms against ${base.toFixed(0)} ms`,
  });

  const quick = race(21, { bare, one: ours(1), many: ours(200) });
  const large = race(5, { many: ours(200), most: ours(2000) });
  const figures = [
    ratio("--header, 1 spec, against bare Node", quick.one, quick.bare, 2.5),
    ratio("--header, 200 specs, against bare Node", quick.many, quick.bare, 10),
    ratio("--header, 2,000 specs, against 200", large.most, large.many, 12),
    {
      name: "--header, 2,000 specs, peak memory",
      value: peakMegabytes(command(2000), scratch),
      unit: "MB",
      atMost: 300,
    },
  ];
  const both = ours(200, "--ts", "ts");
  const checkout = process.env["PW_ROOT"];
  if (!checkout) {
    const times = race(3, { bare, both });
    return [
      ...figures,
      ratio("--header --ts, 200 specs, against bare Node (no PW_ROOT)", times.both, times.bare),
    ];
  }
  const peer = race(3, {
    bare,
    both,
    one: pigweed(checkout, all.slice(0, 1), scratch),
    many: pigweed(checkout, all.slice(0, 200), scratch),
  });
  return [
    ...figures,
    ratio("Pigweed, 1 spec, against bare Node", peer.one, peer.bare),
    ratio("Pigweed, 200 specs, against bare Node", peer.many, peer.bare),
    ratio("--header --ts, 200 specs, against Pigweed's header", peer.both, peer.many, 1),
  ];
};
