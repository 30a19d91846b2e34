import type { PartTypes, Sample } from "../sensor/part-types.js";
import type { Part } from "../sensor/part.js";
import { SimulatedDevice } from "../sensor/simulated-device.js";
import type { Mlc } from "./description.js";
import { SimulatedCore } from "./simulated-core.js";

/**
 * A simulated part whose Machine Learning Core runs the program that a driver loads, knowing only the register
 * writes. Each `setSample` is one measurement; it throws if the core is on and its program is broken.
 */
export class SimulatedImu<T extends PartTypes = PartTypes> extends SimulatedDevice<T> {
  readonly #mlc: Mlc;
  #core: SimulatedCore;

  constructor(part: Part<T>) {
    super(part);
    const { mlc, name } = part.description;
    if (!mlc) throw new RangeError(`${name} has no Machine Learning Core`);
    this.#mlc = mlc;
    this.#core = new SimulatedCore(mlc);
  }

  override setCounts(counts: Partial<Sample<T>>): void {
    super.setCounts(counts);
    const { power } = this.#mlc.layout;
    if (power && !(this.peek(power.at)[0]! & power.mask)) return;
    this.#core.take(this.measured, Number(this.config[this.#mlc.inputs[0]!.rate]));
  }

  protected override onReset(): void {
    super.onReset();
    this.#core = new SimulatedCore(this.#mlc);
  }

  protected override readRegister(at: number, byte: number): number {
    return this.#isInCore(at) ? this.#core.read(at) : super.readRegister(at, byte);
  }

  protected override writeRegister(at: number, byte: number, value: number): void {
    if (this.#isInCore(at)) this.#core.write(at, value);
    else super.writeRegister(at, byte, value);
  }

  #isInCore(at: number): boolean {
    const { bank } = this.#mlc;
    return at !== bank.at && this.peek(bank.at)[0] === bank.select;
  }
}
