/** A call's arguments as text, from what host/abi/ declares about them. */
import type { ArgumentKind } from "../abi/types.ts";
import type { CallArguments, KernelCall } from "../machine/guest-imports.ts";
import type { GuestMemory } from "./guest-memory.ts";
import { actionFlags, handlerName, SPELLINGS, signalSet, waitStatus } from "./symbols.ts";
import { hex, quote } from "./text.ts";

const SHOWN_BYTES = 32;
const SHOWN_PATH_BYTES = 256;
const SHOWN_STRINGS = 16;
const KEPT_BYTES = 1024;

/** WASI's names for what C knows by others. */
const C_NAMES: Readonly<Record<string, string>> = {
  fd_read: "read",
  fd_write: "write",
  fd_pread: "pread",
  fd_pwrite: "pwrite",
  fd_close: "close",
  fd_seek: "lseek",
  fd_sync: "fsync",
  fd_datasync: "fdatasync",
  fd_readdir: "getdents",
  fd_filestat_set_size: "ftruncate",
  fd_allocate: "fallocate",
  proc_exit: "exit",
  random_get: "getrandom",
};

/** Where a WASI call stores what the C call returns. */
const RESULTS = ["read", "written", "position", "opened", "used", "ready", "accepted"];

/** Returns undefined if it cannot read the structure. */
type Structure = (memory: GuestMemory, address: number) => string | undefined;

const ifRead = <T>(value: T | undefined, spell: (value: T) => string) =>
  value === undefined ? undefined : spell(value);

const signals: Structure = (memory, address) => ifRead(memory.long(address), signalSet);

const timespec: Structure = (memory, address) =>
  ifRead(memory.view(address, 12), (view) => {
    return `{tv_sec=${view.getBigInt64(0, true)}, tv_nsec=${view.getInt32(8, true)}}`;
  });

const action: Structure = (memory, address) =>
  ifRead(memory.view(address, 16), (view) => {
    const [handler, flags] = [
      handlerName(view.getUint32(0, true)),
      actionFlags(view.getInt32(4, true)),
    ];
    return `{sa_handler=${handler}, sa_mask=${signalSet(view.getBigInt64(8, true))}, sa_flags=${flags}}`;
  });

const string: Structure = (memory, address) =>
  ifRead(memory.string(address, SHOWN_PATH_BYTES + 1), (bytes) => quote(bytes, SHOWN_PATH_BYTES));

const strings: Structure = (memory, address) => {
  const shown: string[] = [];
  for (let at = address; memory.int(at); at += 4) {
    if (shown.length === SHOWN_STRINGS) return `[${shown.join(", ")}, ...]`;
    shown.push(string(memory, memory.int(at)!) ?? hex(memory.int(at)!));
  }
  return ifRead(memory.int(address), () => `[${shown.join(", ")}]`);
};

/** By the name of an argument, or by `call.argument`. */
const STRUCTURES: Readonly<Record<string, Structure>> = {
  set: signals,
  mask: signals,
  timeout: timespec,
  deadline: timespec,
  fds: (memory, at) => ifRead(memory.int(at + 4), (second) => `[${memory.int(at)}, ${second}]`),
  "sigprocmask.old": signals,
  "sigaction.action": action,
  "sigaction.old": action,
  "clock_gettime.time": timespec,
  "clock_nanosleep.request": timespec,
  "execveat.args": strings,
  "getcwd.buffer": string,
  "wait4.status": (memory, at) => ifRead(memory.int(at), (status) => `[${waitStatus(status)}]`),
};

export interface Argument {
  readonly text: string;
  /** Whether the call fills it in. */
  readonly isOutput: boolean;
}

export class DecodedCall {
  /** What it has read or written. */
  data: Uint8Array | undefined;
  readonly #call: KernelCall;
  readonly #memory: GuestMemory;
  readonly #values: Readonly<Record<string, number | bigint>>;

  constructor(call: KernelCall, args: CallArguments, memory: GuestMemory) {
    this.#call = call;
    this.#memory = memory;
    this.#values = Object.fromEntries(
      Object.keys(call.parameters).map((name, at) => [name, args[at]!]),
    );
  }

  get name(): string {
    return C_NAMES[this.#call.name] ?? this.#call.name;
  }

  get firstDescriptor(): number | undefined {
    const [name] = Object.entries(this.#call.parameters).find(([, kind]) => kind === "fd") ?? [];
    return name === undefined ? undefined : this.#number(name);
  }

  /** In the manner of the `forkbox` module: a value, or a negated errno. */
  resultOf(returned: number): number {
    if (!this.#call.isWasi) return returned;
    const name = RESULTS.find((name) => name in this.#values);
    if (returned !== 0 || !name) return 0 - returned;
    const address = this.#number(name);
    return (
      Number(name === "position" ? this.#memory.long(address) : this.#memory.int(address)) || 0
    );
  }

  /** Without a result that is a success, outputs are shown as addresses. */
  arguments(result?: number): Argument[] {
    const { parameters, isWasi } = this.#call;
    const hasSucceeded = result !== undefined && result >= (this.name === "wait4" ? 1 : 0);
    return Object.entries(parameters).flatMap(([name, kind]): Argument[] => {
      if (name === "iovecs") return this.#transfer(hasSucceeded ? result : undefined);
      const isLength =
        name === "count" ? "iovecs" in parameters : /ength$/.test(name) && "path" in parameters;
      if (isWasi && (isLength || RESULTS.includes(name))) return [];
      return [{ text: this.#spell(name, kind, hasSucceeded), isOutput: kind === "out" }];
    });
  }

  #number(name: string): number {
    return Number(this.#values[name]);
  }

  #spell(name: string, kind: ArgumentKind, hasSucceeded: boolean): string {
    const value = this.#number(name);
    const find = <T>(table: Readonly<Record<string, T>>) =>
      table[`${this.#call.name}.${name}`] ?? table[name];
    if (kind === "long") return String(this.#values[name]);
    if (kind === "size") return String(value >>> 0);
    if (kind === "int" || kind === "fd") return find(SPELLINGS)?.(value) ?? String(value);
    if (value === 0) return "NULL";
    if (kind === "in" && this.#call.isWasi && /ath$/.test(name)) {
      const length = this.#number(name === "path" ? "length" : "newLength") >>> 0;
      return quote(this.#memory.bytes(value, length), SHOWN_PATH_BYTES);
    }
    const structure = kind === "string" ? string : find(STRUCTURES);
    return (
      (kind === "out" && !hasSucceeded ? undefined : structure?.(this.#memory, value)) ?? hex(value)
    );
  }

  /** Iovecs are shown as the one buffer and size of `read` or `write`. */
  #transfer(moved: number | undefined): Argument[] {
    const isOutput = "read" in this.#values;
    const iovecs = this.#number("iovecs");
    const { bytes, total } = this.#memory.gather(iovecs, this.#number("count"), KEPT_BYTES);
    if (moved !== undefined) this.data = bytes.slice(0, moved);
    const shown = isOutput
      ? moved !== undefined && this.data
      : (bytes.length > 0 || total === 0) && bytes;
    const text = shown ? quote(shown, SHOWN_BYTES) : hex(this.#memory.int(iovecs) ?? 0);
    return [
      { text, isOutput },
      { text: String(total), isOutput: false },
    ];
  }
}
