// The one system call that Node lacks, through koffi. That package is optional, and is loaded when a bus is opened.
import { getSystemErrorName } from "node:util";

interface NativeFunction {
  async(...args: [...unknown[], (error: Error | null, result: number) => void]): void;
}

/** The parts of koffi that are used. Its own types would be missing wherever it could not be installed. */
interface Koffi {
  load(path: null): { func(name: string, result: string, parameters: unknown[]): NativeFunction };
  struct(members: Record<string, unknown>): unknown;
  pointer(type: unknown): unknown;
  address(bytes: Uint8Array): bigint;
  errno(): number;
}

/** What each kind of request takes. The members are named as in the kernel's headers. */
export interface IoctlArguments {
  number: number;
  bytes: Uint8Array;
  messages: { msgs: { addr: number; flags: number; len: number; buf: Uint8Array }[]; nmsgs: number };
  smbus: { read_write: number; command: number; size: number; data: Uint8Array };
}

export interface System {
  /** Runs off the main thread. It rejects with an error whose `code` is the name of the errno. */
  ioctl<Kind extends keyof IoctlArguments>(
    descriptor: number,
    request: number,
    kind: Kind,
    argument: IoctlArguments[Kind],
  ): Promise<void>;
  /** Where the bytes lie. They stay there for as long as the array is in use. */
  addressOf(bytes: Uint8Array): bigint;
}

function bind(koffi: Koffi): System {
  const libc = koffi.load(null);
  const taking = (type: unknown): NativeFunction => libc.func("ioctl", "int", ["int", "unsigned long", type]);
  const pointerTo = (members: Record<string, unknown>): unknown => koffi.pointer(koffi.struct(members));
  const message = pointerTo({ addr: "uint16", flags: "uint16", len: "uint16", buf: "void *" });
  const functions = {
    number: taking("unsigned long"),
    bytes: taking("void *"),
    messages: taking(pointerTo({ msgs: message, nmsgs: "uint32" })),
    smbus: taking(pointerTo({ read_write: "uint8", command: "uint8", size: "uint32", data: "void *" })),
  };
  return {
    addressOf: (bytes) => koffi.address(bytes),
    ioctl: (descriptor, request, kind, argument) =>
      new Promise((resolve, reject) => {
        functions[kind].async(descriptor, request, argument, (error, result) => {
          // I2C_RDWR gives the number of messages that went through, and some adapters stop early with no errno.
          const expected = kind === "messages" ? (argument as IoctlArguments["messages"]).nmsgs : 0;
          if (error) reject(error);
          else if (result >= expected) resolve();
          else {
            const code = result < 0 ? getSystemErrorName(-koffi.errno()) : "EIO";
            reject(Object.assign(new Error(code), { code }));
          }
        });
      }),
  };
}

let loaded: System | undefined;

/** Throws an error that says what this machine lacks. */
export async function loadSystem(): Promise<System> {
  if (process.platform !== "linux") throw new Error("I2C and SPI devices can be opened only on Linux");
  const name = "koffi";
  try {
    return (loaded ??= bind(((await import(name)) as { default: Koffi }).default));
  } catch (cause) {
    throw new Error(
      `the optional package koffi is missing, or has no binary for this machine (${process.arch}). ` +
        'Install again without --omit=optional, or run "npm install koffi". ' +
        "On 32-bit Arm it needs ARMv7 and glibc 2.34",
      { cause },
    );
  }
}
