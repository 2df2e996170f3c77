/** A parsed module. Function bodies stay undecoded. */
import { LIMITS } from "../limits.ts";
import { LinkInfo } from "../linking/dylink.ts";
import { tidyName } from "../names.ts";
import type { Origin } from "../origins.ts";
import { checkLimit, refuse } from "../refuse.ts";
import { Instruction } from "./instruction.ts";
import { Op } from "./opcodes.ts";
import { Reader } from "./reader.ts";
import { readValueType, type Signature } from "./types.ts";
import { Writer } from "./writer.ts";

export interface Import {
  readonly module: string;
  readonly name: string;
}

export interface Limits {
  readonly initial: number;
  readonly maximum: number;
}

export interface Global {
  readonly type: number;
  readonly mutable: boolean;
  /** The single instruction that gives the global its initial value. */
  readonly initializer: Uint8Array;
  /** The initial value, if it is an i32 or a reference. */
  readonly value: number;
  readonly imported?: Import;
  /** Whether the initial value is a library's base address plus an offset. */
  readonly isRelocated?: boolean;
}

export interface Segment<Content> {
  readonly content: Content;
  /** Where an active segment goes at start-up. */
  readonly target?: { readonly index: number; readonly offset: number };
  /** Whether instructions can still read it after start-up. */
  readonly passive: boolean;
}

export class WasmModule {
  types: Signature[] = [];
  /** The imported functions. */
  imports: Import[] = [];
  /** The signatures of all functions, imported ones first. */
  signatures: Signature[] = [];
  /** The bodies of all functions: locals, then code. An imported system call has no body. */
  bodies: (Uint8Array | undefined)[] = [];
  /**
   * Where each function came from, by index. A function that a pass has generated has no origin.
   */
  origins: (Origin | undefined)[] = [];
  tables: Limits[] = [];
  memory: Limits | undefined;
  globals: Global[] = [];
  exports = new Map<string, { kind: number; index: number }>();
  start: number | undefined;
  elements: Segment<Int32Array>[] = [];
  data: Segment<Uint8Array>[] = [];
  /** Functions whose address the module takes. */
  referenced = new Set<number>();
  /** The names of functions, by index. */
  names = new Map<number, string>();
  linkInfo = new LinkInfo();
  /** True for a shared library, which has no memory of its own. */
  importsMemory = false;
  /** Whether merging locals has changed a body, so that it differs from the module's bytes. */
  hasEditedCode = false;
  /** Where a constant expression adds an offset to a base, in the order of the module's bytes. */
  additions: { start: number; end: number }[] = [];

  defineFunction(index: number, code: Writer, locals: readonly number[] = []): void {
    const out = new Writer();
    out.vector(locals, (type) => out.unsigned(1).byte(type));
    this.origins[index] = undefined;
    this.bodies[index] = out.copy(code.written()).op(Op.end).written();
  }

  /** Appends a function, and returns its index. */
  addFunction(signature: Signature, code: Writer, locals?: readonly number[]): number {
    const index = this.signatures.push(signature) - 1;
    this.defineFunction(index, code, locals);
    return index;
  }

  exported(name: string, kind: number): number | undefined {
    const entry = this.exports.get(name);
    return entry?.kind === kind ? entry.index : undefined;
  }
}

export function refuseImport({ module, name }: Import, cause: string): never {
  refuse(`the module imports ${JSON.stringify(tidyName(`${module}.${name}`))}: ${cause}`);
}

/** Splits a function body into the types of its locals and a cursor on its code. */
export function openBody(body: Uint8Array): { locals: number[]; instruction: Instruction } {
  const reader = new Reader(body);
  const locals: number[] = [];
  reader.vector(() => {
    const count = reader.unsigned();
    const type = readValueType(reader);
    checkLimit("locals in a function", locals.length + count, LIMITS.locals);
    for (let i = 0; i < count; i++) locals.push(type);
  });
  return { locals, instruction: new Instruction(reader) };
}

export function constant(value: number): Pick<Global, "initializer" | "value"> {
  return { value, initializer: new Writer().constant(value).written() };
}
