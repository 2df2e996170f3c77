import { PAGE_SIZE } from "../rewrite/binary/opcodes.ts";
import { functionOf, NULL_REFERENCE } from "../rewrite/binary/types.ts";
import {
  CATALOG_EXPORT,
  HOST_MODULE,
  PROGRAM_MODULE,
  RUN_EXPORT,
  SAVE_EXPORT,
  TWINS_EXPORT,
  tableExport,
} from "../rewrite/runtime.ts";
import type { Library } from "./libraries.ts";
import type { Program } from "./programs.ts";
import { serveInstructions } from "./segments.ts";
import type { Space } from "./spaces.ts";

/** An instance of a program with its memory: a place where one process at a time can run. */
export class Slot {
  program: Program;
  readonly base: number;
  readonly memory: WebAssembly.Memory;
  readonly kernelImports: WebAssembly.Imports;
  readonly run: (fuel: number, stackLimit: number) => number;
  readonly saveGlobals: () => void;
  bytes: Uint8Array;
  space: Space | undefined;
  lastUsed = 0;
  /** Whether its memory has never been used, and so is all zero. */
  isFresh = false;
  readonly #imports: WebAssembly.Imports;
  readonly #exports: WebAssembly.Exports;

  constructor(
    program: Program,
    base: number,
    memory: WebAssembly.Memory,
    kernelImports: WebAssembly.Imports,
  ) {
    this.program = program;
    this.base = base;
    this.memory = memory;
    this.kernelImports = kernelImports;
    this.bytes = new Uint8Array(memory.buffer);
    const served = program.usesServedInstructions ? serveInstructions(this) : {};
    this.#imports = { ...kernelImports, [HOST_MODULE]: { memory, base, ...served } };
    this.#exports = new WebAssembly.Instance(program.module, this.#imports).exports;
    this.run = this.#exports[RUN_EXPORT] as Slot["run"];
    this.saveGlobals = this.#exports[SAVE_EXPORT] as Slot["saveGlobals"];
    for (const library of program.libraries) this.#instantiate(library);
  }

  /** `program` is this slot's, with at most one library more. The slot may be running. */
  extendTo(program: Program): void {
    if (program !== this.program) this.#instantiate(program.libraries.at(-1)!);
    this.program = program;
  }

  #instantiate(library: Library): void {
    const growTable = (name: string, length: number): void => {
      const table = this.#exports[name] as WebAssembly.Table;
      table.grow(Math.max(0, length - table.length));
    };
    growTable(tableExport(0), library.tableEntries);
    growTable(TWINS_EXPORT, library.twins);
    new WebAssembly.Instance(library.module, { ...this.#imports, [PROGRAM_MODULE]: this.#exports });
  }

  growTo(size: number): void {
    if (size === this.bytes.length) return;
    this.memory.grow((size - this.bytes.length) / PAGE_SIZE);
    this.bytes = new Uint8Array(this.memory.buffer);
  }

  /** Makes the instance's table, which indirect calls use, agree with the process's. */
  showTable(index: number, references: Int32Array, start = 0, end?: number): void {
    const table = this.#exports[tableExport(index)] as WebAssembly.Table;
    const catalog = this.#exports[CATALOG_EXPORT] as WebAssembly.Table;
    if (table.length < references.length) table.grow(references.length - table.length);
    for (let position = start; position < (end ?? table.length); position++) {
      const reference = references[position] ?? NULL_REFERENCE;
      // References are numbers, so a call through a wrong type can forge one.
      const isKnown = reference > NULL_REFERENCE && functionOf(reference) < catalog.length;
      table.set(position, isKnown ? catalog.get(functionOf(reference)) : null);
    }
  }
}
