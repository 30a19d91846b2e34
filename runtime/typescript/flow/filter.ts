import { nearestHalf } from "../mlc/half.js";
import { type Coefficients, type FilterType, filterTypes } from "../mlc/signals.js";

/** One of the Machine Learning Core's filters, as a model file gives it. */
export type FilterOptions =
  | { readonly type: "high_pass" }
  | ({ readonly type: "band_pass" } & Readonly<Record<"a2" | "a3" | "gain", number>>)
  | ({ readonly type: "iir1" } & Readonly<Record<"b1" | "b2" | "a2", number>>)
  | ({ readonly type: "iir2" } & Readonly<Record<"b1" | "b2" | "b3" | "a2" | "a3", number>>);

/** The same with its coefficients as the core stores them. */
export interface FeatureFilter {
  readonly type: FilterType;
  readonly coefficients: Coefficients;
}

export function featureFilter(options: FilterOptions): FeatureFilter {
  const { type } = options;
  if (!Object.hasOwn(filterTypes, type))
    throw new TypeError(`a filter's type is one of ${Object.keys(filterTypes).join(", ")}`);
  const halves = filterTypes[type].free.map((name) => {
    const value = (options as Coefficients)[name];
    if (value === undefined || !Number.isFinite(value))
      throw new TypeError(`a ${type} filter needs a number for ${name}`);
    return [name, nearestHalf(value)] as const;
  });
  return { type, coefficients: Object.fromEntries(halves) };
}

export function featureLabel(id: string, filter: FeatureFilter | undefined): string {
  return filter ? `${id} (${filter.type})` : id;
}
