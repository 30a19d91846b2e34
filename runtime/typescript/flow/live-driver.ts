import type { ProgramStep } from "../mlc/program.js";
import type { ResumableCalls } from "../sensor/driver.js";
import type { Work } from "../sensor/runner.js";
import type { Resumable } from "../sensor/turns.js";

export type Values = Readonly<Record<string, number>>;

/**
 * What a live run needs of a driver. Every generated driver fits. For a part that has none, write one
 * yourself.
 */
export interface LiveDriver {
  init(config: never): Promise<unknown>;
  reconfigure(changes: never): Promise<unknown>;
  dataReady(): Promise<boolean>;
  read(): Promise<Values>;
  loadProgram?(writes: readonly ProgramStep[]): Promise<unknown>;
  readResults?(count: number): Promise<ArrayLike<number>>;
}

interface GeneratedDriver {
  readonly begin: ResumableCalls;
  readFifo(): Promise<{ words: Values[]; overrun: boolean }>;
}

async function* waitsOf<Result>(call: Resumable<Result>): Work<Result> {
  for (;;) {
    const progress = await call.resume();
    if (progress.isDone) return progress.result;
    yield progress.waitUs;
  }
}

/** A driver's calls as work that yields its waits. A hand-written driver waits by itself, and yields none. */
export class DriverCalls {
  readonly generated: GeneratedDriver | undefined;

  constructor(readonly driver: LiveDriver) {
    const { begin } = driver as Partial<GeneratedDriver>;
    this.generated = begin?.checkHealth ? (driver as unknown as GeneratedDriver) : undefined;
  }

  async *init(config: object): Work {
    if (this.generated) yield* waitsOf(this.generated.begin.init(config));
    else await this.driver.init(config as never);
  }

  async *reconfigure(changes: object): Work {
    if (this.generated) yield* waitsOf(this.generated.begin.reconfigure(changes));
    else await this.driver.reconfigure(changes as never);
  }

  async *loadProgram(program: readonly ProgramStep[]): Work {
    if (this.generated) yield* waitsOf(this.generated.begin.loadProgram(program));
    else await this.driver.loadProgram!(program);
  }

  async *dataReady(): Work<boolean> {
    return this.generated ? yield* waitsOf(this.generated.begin.dataReady()) : this.driver.dataReady();
  }

  async *read(): Work<Values> {
    return this.generated ? yield* waitsOf(this.generated.begin.read()) : this.driver.read();
  }

  async *checkHealth(): Work {
    if (this.generated) yield* waitsOf(this.generated.begin.checkHealth());
  }
}
