/** A call's arguments as text, from what host/abi/ declares about them. */
import { Sigaction } from "../abi/structures/signals.ts";
import { Timespec } from "../abi/structures/time.ts";
import type { ArgumentKind } from "../abi/types.ts";
import type { CallArguments, KernelCall } from "../kernel/guest-imports.ts";
import type { GuestMemory } from "./guest-memory.ts";
import {
  actionFlags,
  handlerName,
  SPELLINGS,
  type Spelling,
  signalSet,
  waitStatus,
} from "./symbols.ts";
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
  ifRead(
    memory.struct(Timespec, address),
    ({ seconds, nanoseconds }) => `{tv_sec=${seconds}, tv_nsec=${nanoseconds}}`,
  );

const action: Structure = (memory, address) =>
  ifRead(
    memory.struct(Sigaction, address),
    ({ handler, mask, flags }) =>
      `{sa_handler=${handlerName(handler)}, sa_mask=${signalSet(mask)}, sa_flags=${actionFlags(flags)}}`,
  );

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

interface Parameter {
  readonly name: string;
  readonly kind: ArgumentKind;
  readonly spelling: Spelling | undefined;
  readonly structure: Structure | undefined;
}

/** What is the same for every call of one kind. */
interface Layout {
  readonly places: ReadonlyMap<string, number>;
  readonly shown: readonly Parameter[];
  readonly descriptor: string | undefined;
  readonly result: string | undefined;
}

const layouts = new Map<string, Layout>();

function layOut({ name: call, parameters, isWasi }: KernelCall): Layout {
  const names = Object.keys(parameters);
  const isLength = (name: string) =>
    name === "count" ? "iovecs" in parameters : /ength$/.test(name) && "path" in parameters;
  const shown = names.filter((name) => !(isWasi && (isLength(name) || RESULTS.includes(name))));
  return {
    places: new Map(names.map((name, place) => [name, place])),
    shown: shown.map((name) => {
      const kind = parameters[name]!;
      const find = <T>(table: Readonly<Record<string, T>>) =>
        table[`${call}.${name}`] ?? table[name];
      return {
        name,
        kind,
        spelling: find(SPELLINGS),
        structure: kind === "string" ? string : find(STRUCTURES),
      };
    }),
    descriptor: names.find((name) => parameters[name] === "fd"),
    result: names.find((name) => RESULTS.includes(name)),
  };
}

export class DecodedCall {
  /** What it has read or written. */
  data: Uint8Array | undefined;
  readonly #call: KernelCall;
  readonly #args: CallArguments;
  readonly #memory: GuestMemory;
  readonly #layout: Layout;

  constructor(call: KernelCall, args: CallArguments, memory: GuestMemory) {
    this.#call = call;
    this.#args = args;
    this.#memory = memory;
    if (!layouts.has(call.name)) layouts.set(call.name, layOut(call));
    this.#layout = layouts.get(call.name)!;
  }

  get name(): string {
    return C_NAMES[this.#call.name] ?? this.#call.name;
  }

  get firstDescriptor(): number | undefined {
    const name = this.#layout.descriptor;
    return name === undefined ? undefined : this.#number(name);
  }

  /**
   * Converts a call's return value to the convention of the `forkbox` module: a value, or a negated
   * errno.
   */
  resultOf(returned: number): number {
    if (!this.#call.isWasi) return returned;
    const name = this.#layout.result;
    if (returned !== 0 || !name) return 0 - returned;
    const address = this.#number(name);
    return (
      Number(name === "position" ? this.#memory.long(address) : this.#memory.int(address)) || 0
    );
  }

  /**
   * Formats the arguments. Output arguments are shown as addresses unless `result` is a success.
   */
  arguments(result?: number): Argument[] {
    const hasSucceeded = result !== undefined && result >= (this.name === "wait4" ? 1 : 0);
    const all: Argument[] = [];
    for (const parameter of this.#layout.shown) {
      if (parameter.name === "iovecs")
        all.push(...this.#transfer(hasSucceeded ? result : undefined));
      else
        all.push({
          text: this.#spell(parameter, hasSucceeded),
          isOutput: parameter.kind === "out",
        });
    }
    return all;
  }

  #value(name: string): number | bigint {
    return this.#args[this.#layout.places.get(name)!]!;
  }

  #number(name: string): number {
    return Number(this.#value(name));
  }

  #spell({ name, kind, spelling, structure }: Parameter, hasSucceeded: boolean): string {
    const value = this.#number(name);
    if (kind === "long") return String(this.#value(name));
    if (kind === "size") return String(value >>> 0);
    if (kind === "int" || kind === "fd") return spelling?.(value) ?? String(value);
    if (value === 0) return "NULL";
    if (kind === "in" && this.#call.isWasi && /ath$/.test(name)) {
      const length = this.#number(name === "path" ? "length" : "newLength") >>> 0;
      return quote(this.#memory.bytes(value, length), SHOWN_PATH_BYTES);
    }
    const isFilled = kind !== "out" || hasSucceeded;
    return (isFilled ? structure?.(this.#memory, value) : undefined) ?? hex(value);
  }

  /** Iovecs are shown as the one buffer and size of `read` or `write`. */
  #transfer(moved: number | undefined): Argument[] {
    const isOutput = this.#layout.result === "read";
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
