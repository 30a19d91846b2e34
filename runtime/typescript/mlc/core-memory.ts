import { bits, registers } from "./program.js";

/** The core's bank of registers and the memories behind it. Only what has been written is present. */
export class CoreMemory {
  readonly registers = new Map<number, number>();
  readonly pages = new Map<number, number>();
  /** Wide nodes have an address space of their own. */
  readonly nodes = new Map<number, number>();

  get isEnabled(): boolean {
    return (this.register(registers.enable) & bits.enable) !== 0;
  }

  register(at: number): number {
    return this.registers.get(at) ?? 0;
  }

  write(at: number, value: number): void {
    this.registers.set(at, value);
    if (at !== registers.data || !(this.register(registers.access) & bits.pageWrite)) return;
    const page = this.register(registers.page);
    const offset = this.register(registers.address);
    (page & bits.nodeMemory ? this.nodes : this.pages).set((page >> 4) * 256 + offset, value);
    this.registers.set(registers.address, (offset + 1) % 256);
  }
}
