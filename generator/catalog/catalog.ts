// What the specs say, with every decision made. Emitters only print it.
import type { PartDescription } from "../../runtime/typescript/sensor/description.js";
import type { Origin } from "../input/origin.js";

export interface Definition {
  readonly id: string;
  /** The name of its constant: `kSampleRate`. */
  readonly identifier: string;
  readonly name: string;
  readonly description: string;
  /** The bytes of its name that are hashed, and their token. */
  readonly hashedName: Uint8Array;
  readonly token: number;
  readonly origin: Origin;
}

export interface UnitDefinition extends Definition {
  readonly symbol: string;
  readonly hashedSymbol: Uint8Array;
  readonly symbolToken: number;
  /** `kUnitType` */
  readonly type: number;
}

export interface ChannelDefinition extends Definition {
  readonly units: UnitDefinition;
  /** `kMeasurementType` */
  readonly type: bigint;
}

/** Each kind by id, in the order of the ids. */
export interface Definitions {
  readonly units: ReadonlyMap<string, UnitDefinition>;
  readonly channels: ReadonlyMap<string, ChannelDefinition>;
  readonly attributes: ReadonlyMap<string, Definition>;
  readonly triggers: ReadonlyMap<string, Definition>;
}

export interface SensorChannel {
  readonly channel: ChannelDefinition;
  readonly instances: readonly {
    readonly name: string;
    readonly description: string;
    readonly units: UnitDefinition;
  }[];
}

export interface SensorAttribute {
  /** The name of its constant; absent if an earlier instance is the same. */
  readonly identifier?: string;
  readonly attribute: Definition;
  readonly channel?: ChannelDefinition;
  readonly trigger?: Definition;
  readonly units: UnitDefinition;
  readonly representation?: string;
}

export interface Sensor {
  /** `org,part` or `part`, in lower case. */
  readonly key: string;
  readonly identifier: string;
  /** Its name as a TypeScript export and in file names: `ISM330DHCX`. */
  readonly codeName: string;
  /** As the spec spells them. `org` may be empty. */
  readonly org: string;
  readonly part: string;
  readonly description: string;
  readonly buses: readonly string[];
  readonly channels: readonly SensorChannel[];
  readonly attributes: readonly SensorAttribute[];
  readonly triggers: readonly Definition[];
  readonly extras: Readonly<Record<string, unknown>>;
  /** Present if the spec declares a source. */
  readonly device?: PartDescription;
  /** The spec's name without its folder, so that output is the same wherever it is made. */
  readonly fileName: string;
  readonly origin: Origin;
}

/** A sensor that has sources, and so gets a configuration and a driver. */
export type PartSensor = Sensor & { readonly device: PartDescription };

export function isPart(sensor: Sensor): sensor is PartSensor {
  return sensor.device !== undefined;
}

export interface Catalog extends Definitions {
  /** Whether the tokens are Pigweed's to the last escape, and the header declares only what Pigweed's does. */
  readonly likePigweed: boolean;
  /** In the order of their keys. */
  readonly sensors: readonly Sensor[];
}

/** The same order in every locale. */
export function byText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
