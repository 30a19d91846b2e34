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

const afterReset = "@pre `reset` or `init` must have succeeded.";
const whileRunning =
  "@pre The chip must be configured, as it is after `init`. Otherwise the result is SENSORLOOM_NOT_CONFIGURED.";
const configParameter =
  "@param config Is copied. If the part does not support it, the result is SENSORLOOM_INVALID_CONFIGURATION.";

function commonCalls(prefix: string): Call[] {
  const changing = {
    parameters: [`const ${prefix}_config* config`],
    takesConfig: true,
    opening: ["sensor->wanted = *config;"],
  } as const;
  return [
    {
      name: "init",
      note: ["Probes, resets and configures the chip, from whatever state it is in.", configParameter],
      isResumable: true,
      ...changing,
    },
    {
      name: "probe",
      note: ["Checks that the chip answers, and returns SENSORLOOM_WRONG_IDENTITY if it is another part."],
    },
    {
      name: "reset",
      note: ["Brings the chip to a known state and reads its calibration. Call `configure` next."],
    },
    { name: "configure", note: ["Writes every setting.", configParameter, afterReset], ...changing },
    {
      name: "reconfigure",
      note: [
        "Changes the settings, and writes only the registers that differ.",
        "If it fails halfway, the driver gives no values until a later change succeeds.",
        configParameter,
        afterReset,
      ],
      isResumable: true,
      ...changing,
    },
    {
      name: "refresh",
      note: [
        "Reads `sensor->config` back from the chip's registers, after something else has written them.",
        afterReset,
      ],
      opening: ["sensor->wanted = sensor->config;"],
    },
    {
      name: "data_ready",
      note: [
        "Tells whether a whole new sample is there.",
        "@param[out] is_ready True if the fastest running source has a new value, and every other one has a valid value.",
        whileRunning,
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
        "@param[out] sample The values, in the sources' own units. A failure leaves it as it was.",
        whileRunning,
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
      note: [
        "Works like `read`, but needs no floating point.",
        "@param[out] counts The converter's exact counts. Use each one only if its `is_valid` is set.",
        whileRunning,
      ],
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
    note: [
      "Sends a trigger to an interrupt pin.",
      "@param route Names the trigger and the pin.",
      "@param is_enabled Pass false to take the trigger off that pin again.",
    ],
    parameters: [`${prefix}_interrupt route`, "bool is_enabled"],
    opening: ["sensor->route = (uint32_t)route;", "sensor->is_enabled = is_enabled;"],
  };
  const readFifo: Call = {
    name: "read_fifo",
    note: [
      "Takes the words that wait in the FIFO, oldest first.",
      "@param take Is called for each word. It must not use this driver.",
      "@param context Is passed to `take` as it is.",
      "@param[out] has_overrun Tells whether words were lost before these. It may be null.",
      whileRunning,
    ],
    parameters: [`${prefix}_fifo_callback take`, "void* context", "bool* has_overrun"],
    opening: ["sensor->take_word = take;", "sensor->take_context = context;"],
    result: "has_overrun",
    ending: ["*(bool*)sensor->result = sensor->has_overrun != 0;"],
  };
  const loadProgram: Call = {
    name: "load_program",
    note: [
      "Loads a Machine Learning Core program. `sensor->config` then has the rates and ranges that the program set.",
      "@param program The result of `sensorloom_program_of` or `sensorloom_program_of_pairs`.",
      afterReset,
    ],
    parameters: ["sensorloom_program program"],
    isResumable: true,
    opening: ["sensor->program = program;", "sensor->wanted = sensor->config;"],
  };
  const readResults: Call = {
    name: "read_results",
    note: [
      "Reads the latest results of the core's first trees.",
      "@param[out] results Gets one byte for each tree, and must have room for `count` of them.",
      `@param count The number of trees, from 1 to ${mlc?.maxTrees ?? 0}.`,
      whileRunning,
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
