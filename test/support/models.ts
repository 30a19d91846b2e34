import fc from "fast-check";
import { findPart } from "../../generator/catalog/find-part.js";
import { Diagnostics } from "../../generator/input/diagnostics.js";
import { fromBits } from "../../runtime/typescript/mlc/half.js";

const half = (min: number, max: number) =>
  fc.integer({ min: min * 64, max: max * 64 }).map((steps) => steps / 64);
const anyHalf = fc.tuple(fc.nat(0x7bff), fc.nat(1)).map(([bits, sign]) => fromBits(bits + sign * 0x8000));

const filter = fc.oneof(
  fc.record({ type: fc.constant("high_pass") }),
  fc.record({ type: fc.constant("band_pass"), a2: half(-1, 0), a3: half(0, 1), gain: anyHalf }),
  fc.record({ type: fc.constant("iir1"), b1: half(-1, 1), b2: half(-1, 1), a2: half(-1, 1) }),
  fc.record({
    type: fc.constant("iir2"),
    b1: half(-1, 1),
    b2: half(-1, 1),
    b3: half(-1, 1),
    a2: half(-1, 0),
    a3: half(0, 1),
  }),
);

/** The text of a tree, of at most 31 decisions unless it is `deep`. */
function tree(columns: number, maxResult: number, deep: boolean, depth = 0): fc.Arbitrary<string> {
  const leaf = fc.nat(maxResult).map((result) => `: ${result}\n`);
  const side = () =>
    depth >= (deep ? 6 : 4)
      ? leaf
      : fc
          .nat(2)
          .chain((roll) =>
            roll === 0 ? leaf : tree(columns, maxResult, deep, depth + 1).map((text) => `\n${text}`),
          );
  const threshold = fc.oneof({ arbitrary: half(-1, 2), weight: 5 }, { arbitrary: anyHalf, weight: 1 });
  return fc.tuple(fc.nat(columns - 1), threshold, side(), side()).map(([column, value, low, high]) => {
    const subject = `${"|   ".repeat(depth)}c${column}`;
    return `${subject} <= ${value}${low}${subject} > ${value}${high}`;
  });
}

/** Every family and node format, and each part whose core has a quirk: reversed axes, two axes or another unit. */
export const coreParts = [
  "ISM330DHCX",
  "LSM6DSOX",
  "LSM6DSV16X",
  "LIS2DUX12",
  "LSM6DSV16BX",
  "LSM6DSV80X",
  "LSM6DSO32X",
  "IIS2ICLX",
];

/** The files of a model that compiles, using all that a program for this part can hold. */
export function modelFiles(sensor: string): fc.Arbitrary<Record<string, string>> {
  const { mlc, settings } = findPart(sensor, new Diagnostics()).device;
  const wide = mlc.nodeFormat === "wide";
  const hasGyroscope = mlc.inputs.length > 1;
  const lastAxis = mlc.inputs[0].sources.length === 3 ? "Z" : "Y";
  const withGyroscope = (...names: string[]) => (hasGyroscope ? names : []);
  const numbersOf = (id: string) =>
    fc.constantFrom(
      ...settings
        .find((setting) => setting.id === id)
        .choices.map(({ value }) => value)
        .filter(Number),
    );
  const modes = settings.find(({ id }) => id === "acc_mode")?.choices.map(({ value }) => value);
  return fc
    .record({
      filters: fc.array(
        fc.tuple(filter, fc.constantFrom("acc", "accY", "accV", "accV2", ...withGyroscope("gyr", "gyrV"))),
        {
          maxLength: 3,
        },
      ),
      columns: fc.integer({ min: 1, max: 32 }),
      trees: fc.integer({ min: 1, max: 4 }),
    })
    .chain(({ filters, columns, trees }) => {
      const signals = [
        "accX",
        "accY",
        `acc${lastAxis}`,
        "accV",
        "accV2",
        ...(columns % 2 ? withGyroscope("gyrX", "gyrV2") : []),
      ];
      filters.forEach(([, input], at) =>
        signals.push(...(input.length === 3 ? [`f${at}X`, `f${at}${lastAxis}`] : [`f${at}`])),
      );
      const kind = fc.constantFrom(
        "mean",
        "var",
        "energy",
        "p2p",
        "min",
        "max",
        "crossings",
        "peaks",
        "pos_peaks",
      );
      const rate = fc.constantFrom(...mlc.rates);
      const options = fc.record(
        {
          end_counters: fc.array(fc.nat(3), { maxLength: 4 }),
          interrupt: fc.constantFrom("int1", "int2", "both", "none"),
        },
        { requiredKeys: [] },
      );
      return fc
        .record({
          config: fc.record(
            {
              acc_odr: rate,
              acc_fs: numbersOf("acc_fs"),
              ...(hasGyroscope && { gyr_odr: rate, gyr_fs: numbersOf("gyr_fs") }),
              ...(modes && { acc_mode: fc.constantFrom(...modes) }),
              ws: fc.integer({ min: 1, max: 9 }),
            },
            { requiredKeys: ["ws"] },
          ),
          rest: fc.record(
            {
              core_rate: rate,
              inputs: fc.constantFrom(["acc"], ["acc", ...withGyroscope("gyr")]),
              extra_writes: fc.constant([{ at: 0x19, value: 0x20 }]),
            },
            { requiredKeys: [] },
          ),
          features: fc.array(
            fc.tuple(fc.constantFrom("", "abs_"), kind, fc.constantFrom(...signals), half(0, 1)),
            { minLength: columns, maxLength: columns },
          ),
          entries: fc.tuple(
            ...Array.from({ length: trees }, (_, at) =>
              fc.tuple(tree(columns, wide ? 255 >> (4 * (at % 2)) : 15, mlc.maxNodes > 128), options),
            ),
          ),
        })
        .map(({ config, rest, features, entries }) => ({
          "model.yaml": JSON.stringify({
            sensor,
            config,
            ...rest,
            filters: Object.fromEntries(filters.map(([shape, input], at) => [`f${at}`, { ...shape, input }])),
            features: Object.fromEntries(
              features.map(([abs, kind, signal], at) => [`c${at}`, `${abs}${kind}_${signal}`]),
            ),
            count_thresholds: Object.fromEntries(
              features.flatMap(([, kind, , threshold], at) =>
                kind === "crossings" ? [[`c${at}`, threshold]] : [],
              ),
            ),
            trees: entries.map(([, options], at) => ({ file: `t${at}.txt`, ...options })),
          }),
          ...Object.fromEntries(entries.map(([text], at) => [`t${at}.txt`, text])),
        }));
    });
}
