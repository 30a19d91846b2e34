// The calls that a C program makes. Each hands its arguments to one of the plan's operations, and picks up its results.
import type { PartDescription } from "../../../runtime/typescript/sensor/description.js";
import type { OperationName } from "../../../runtime/typescript/sensor/plan.js";

interface Call {
  readonly name: string;
  readonly note: readonly string[];
  /** By default, the one of the same name. */
  readonly operation?: OperationName;
  readonly parameters?: readonly string[];
  /** Whether it has a `begin` form too. */
  readonly isResumable?: true;
  readonly takesConfig?: true;
  /** The statements before the operation. */
  readonly opening?: readonly string[];
  /** The parameter that gets a result, and the statements that store it through `sensor->result`. */
  readonly result?: string;
  readonly ending?: readonly string[];
}

function commonCalls(prefix: string): Call[] {
  const changing = {
    parameters: [`const ${prefix}_config* config`],
    takesConfig: true,
    opening: ["sensor->wanted = *config;"],
  } as const;
  return [
    {
      name: "init",
      note: ["Probes, resets and configures the chip, from whatever state it is in."],
      isResumable: true,
      ...changing,
    },
    { name: "probe", note: ["Checks that this part, and no other, answers."] },
    {
      name: "reset",
      note: ["Brings the chip to a known state and reads its calibration. It must then be configured."],
    },
    { name: "configure", note: ["Writes every setting to a chip that has been reset."], ...changing },
    {
      name: "reconfigure",
      note: [
        "Writes only the registers that change. If it fails, no value is given until a later one succeeds.",
      ],
      isResumable: true,
      ...changing,
    },
    {
      name: "refresh",
      note: ["Takes `config` from the chip's registers, after something else has written them."],
      opening: ["sensor->wanted = sensor->config;"],
    },
    {
      name: "data_ready",
      note: [
        "Tells whether the fastest running source has a new value, and every other running source a valid one.",
      ],
      parameters: ["bool* is_ready"],
      isResumable: true,
      opening: ["*is_ready = false;"],
      result: "is_ready",
      ending: ["*(bool*)sensor->result = sensor->is_ready != 0;"],
    },
    {
      name: "read",
      note: [
        "Reads one sample. It first waits for a conversion that is due, and in a one-shot mode it measures.",
        "If it fails, `sample` is left as it was.",
      ],
      parameters: [`${prefix}_sample* sample`],
      isResumable: true,
      result: "sample",
      ending: [
        `${prefix}_decode(sensor->frame, &sensor->config, sensor->calibration, (${prefix}_sample*)sensor->result);`,
      ],
    },
    {
      name: "read_counts",
      note: ["Like `read`, but gives the exact counts, for which a program needs no floating point."],
      operation: "read",
      parameters: [`${prefix}_counts* counts`],
      isResumable: true,
      result: "counts",
      ending: [`${prefix}_counts_in(sensor->frame, &sensor->config, (${prefix}_counts*)sensor->result);`],
    },
    {
      name: "check_health",
      note: [
        "Fails with SENSORLOOM_NOT_CONFIGURED if the chip has lost its settings, as after a power dip. Call `init` then.",
      ],
      isResumable: true,
    },
  ];
}

function optionalCalls({ routes, fifo, mlc }: PartDescription, prefix: string): Call[] {
  const route: Call = {
    name: "route",
    note: ["Sends a trigger to an interrupt pin, or stops doing so."],
    parameters: [`${prefix}_interrupt route`, "bool is_enabled"],
    opening: ["sensor->route = (uint32_t)route;", "sensor->is_enabled = is_enabled;"],
  };
  const readFifo: Call = {
    name: "read_fifo",
    note: [
      "Calls `take` with `context` for each word that waits in the FIFO, oldest first. `take` must not use the driver.",
      "`has_overrun` may be null, and tells whether words were lost before these.",
    ],
    parameters: [`${prefix}_fifo_callback take`, "void* context", "bool* has_overrun"],
    opening: ["sensor->take_word = take;", "sensor->take_context = context;"],
    result: "has_overrun",
    ending: ["*(bool*)sensor->result = sensor->has_overrun != 0;"],
  };
  const loadProgram: Call = {
    name: "load_program",
    note: [
      "Loads a Machine Learning Core program after `init`, and takes over the rates and ranges that it sets.",
    ],
    parameters: ["sensorloom_program program"],
    isResumable: true,
    opening: ["sensor->program = program;", "sensor->wanted = sensor->config;"],
  };
  const readResults: Call = {
    name: "read_results",
    note: [
      `Reads the latest results of the core's first \`count\` trees, which may be 1 to ${mlc?.maxTrees ?? 0}.`,
    ],
    parameters: ["uint8_t* results", "uint8_t count"],
    opening: ["sensor->result_count = count;"],
    result: "results",
    ending: [
      "for (size_t tree = 0; tree < sensor->result_count; ++tree) ((uint8_t*)sensor->result)[tree] = sensor->results[tree];",
    ],
  };
  return [
    ...(routes.length > 0 ? [route] : []),
    ...(fifo ? [readFifo] : []),
    ...(mlc ? [loadProgram, readResults] : []),
  ];
}

/** What `part.h.njk` takes as `calls`. */
export function callViews(part: PartDescription, prefix: string): object[] {
  return [...commonCalls(prefix), ...optionalCalls(part, prefix)].map((call) => ({
    operation: call.name,
    opening: [],
    result: "NULL",
    ...call,
    parameters: [`${prefix}* sensor`, ...(call.parameters ?? [])].join(", "),
  }));
}
