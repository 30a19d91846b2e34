import { Feature } from "../mlc/feature.js";
import type { Mlc, Settings, SettingValue } from "../sensor/description.js";
import { Emulator, tickRate } from "./emulator.js";
import { type Graph, sourcesUsed } from "./graph.js";
import type { SensorNode } from "./node.js";

/** A change of settings that has been applied to a sensor. */
export interface Reconfiguration {
  /** The sensor's label. */
  readonly sensor: string;
  readonly timeUs: number;
  /** The new values of the settings that changed. */
  readonly changes: Settings;
}

/** The keys of the settings whose change drops an unfinished window. */
export function windowSettings({ window, inputs }: Mlc): string[] {
  return [window, ...inputs.map(({ rate }) => rate)];
}

/** One sensor during one run. The compiled graph reads and writes the public fields. */
export class SensorState {
  /** The ids of the sources in use. */
  readonly sources: readonly string[];
  readonly emulator: Emulator | undefined;
  active: Settings;
  /** Ticks a second under the active configuration. */
  rate: number;
  /** What the configurators last asked for. */
  wanted: Record<string, SettingValue>;
  /** The length of a window, and each feature by its node's position in the graph. */
  window = 0;
  features: readonly (Feature | undefined)[] = [];
  /** What the trees inside the sensor gave in this tick. */
  classes: readonly (string | undefined)[] = [];

  constructor(
    readonly node: SensorNode,
    private readonly graph: Graph,
    emulate = false,
  ) {
    this.sources = sourcesUsed(graph, node);
    this.emulator = emulate ? new Emulator(node.part.description, this.sources, node.config) : undefined;
    this.active = node.config;
    this.rate = tickRate(node.part.description, this.sources, node.config);
    this.wanted = { ...node.config };
    this.restartWindow();
  }

  /** The wanted settings that differ from the active ones. What the part does not allow is reported and dropped. */
  pendingChanges(onError: (error: Error, sensor: string) => void): Settings | undefined {
    let changes: Record<string, SettingValue> | undefined;
    for (const key in this.wanted) {
      if (this.wanted[key] !== this.active[key]) (changes ??= {})[key] = this.wanted[key]!;
    }
    try {
      if (changes) this.node.part.parseConfig(this.wanted);
      return changes;
    } catch (error) {
      this.wanted = { ...this.active };
      onError(error as Error, this.node.label);
      return undefined;
    }
  }

  activate(changes: Settings): void {
    this.active = { ...this.active, ...changes };
    this.rate = tickRate(this.node.part.description, this.sources, this.active);
    this.emulator?.configure(this.active);
    const { mlc } = this.node.part.description;
    if (mlc && windowSettings(mlc).some((key) => key in changes)) this.restartWindow();
  }

  restartWindow(): void {
    const { mlc } = this.node.part.description;
    if (!mlc) return;
    this.window = this.active[mlc.window] as number;
    this.features = this.graph.nodes.map((node) =>
      node.kind === "feature" && node.sensor === this.node
        ? new Feature(mlc, node.id, node.filter)
        : undefined,
    );
  }
}
