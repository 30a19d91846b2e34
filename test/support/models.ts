import fc from "fast-check";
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

/** The text of a tree. With `lowOnly`, every ">" side is a leaf. */
function tree(columns: number, maxResult: number, lowOnly: boolean, depth = 0): fc.Arbitrary<string> {
  const leaf = fc.nat(maxResult).map((result) => `: ${result}\n`);
  const side = () =>
    depth >= 6
      ? leaf
      : fc
          .nat(2)
          .chain((roll) =>
            roll === 0 ? leaf : tree(columns, maxResult, lowOnly, depth + 1).map((text) => `\n${text}`),
          );
  const threshold = fc.oneof({ arbitrary: half(-1, 2), weight: 5 }, { arbitrary: anyHalf, weight: 1 });
  return fc
    .tuple(fc.nat(columns - 1), threshold, side(), lowOnly ? leaf : side())
    .map(([column, value, low, high]) => {
      const subject = `${"|   ".repeat(depth)}c${column}`;
      return `${subject} <= ${value}${low}${subject} > ${value}${high}`;
    });
}

/** The files of a model that compiles, using all that a program can hold. */
export const modelFiles: fc.Arbitrary<Record<string, string>> = fc
  .record({
    wide: fc.boolean(),
    filters: fc.array(fc.tuple(filter, fc.constantFrom("acc", "accY", "accV", "accV2", "gyr", "gyrV")), {
      maxLength: 3,
    }),
    columns: fc.integer({ min: 1, max: 32 }),
    trees: fc.integer({ min: 1, max: 3 }),
  })
  .chain(({ wide, filters, columns, trees }) => {
    const signals = ["accX", "accY", "accZ", "accV", "accV2", ...(columns % 2 ? ["gyrX", "gyrV2"] : [])];
    filters.forEach(([, input], at) =>
      signals.push(...(input.length === 3 ? [`f${at}X`, `f${at}Z`] : [`f${at}`])),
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
    const rate = fc.constantFrom(12.5, 26, 52, 104);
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
            acc_fs: fc.constantFrom(2, 4, 8, 16),
            gyr_odr: rate,
            gyr_fs: fc.constantFrom(125, 500, 2000),
            acc_mode: fc.constant("low_power"),
            ws: fc.integer({ min: 1, max: 9 }),
          },
          { requiredKeys: ["ws"] },
        ),
        rest: fc.record(
          {
            core_rate: rate,
            inputs: fc.constantFrom(["acc"], ["acc", "gyr"]),
            extra_writes: fc.constant([{ at: 0x14, value: 0x80 }]),
          },
          { requiredKeys: [] },
        ),
        features: fc.array(
          fc.tuple(fc.constantFrom("", "abs_"), kind, fc.constantFrom(...signals), half(0, 1)),
          { minLength: columns, maxLength: columns },
        ),
        entries: fc.tuple(
          ...Array.from({ length: trees }, (_, at) =>
            fc.tuple(tree(columns, wide ? 255 >> (4 * (at % 2)) : 15, !wide && at > 0), options),
          ),
        ),
      })
      .map(({ config, rest, features, entries }) => ({
        "model.yaml": JSON.stringify({
          sensor: wide ? "ISM330DHCX" : "LSM6DSOX",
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
