import { WASM_PAGE_BYTES } from "../abi/constants/program.ts";
import { isTooLargeForMainThread } from "../programs/loader.ts";
import type { Program } from "../programs/program.ts";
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
import { serveInstructions } from "./segments.ts";
import type { Space } from "./spaces.ts";

/** An instance of a program with its memory: a place where one process at a time can run. */
export class Slot {
  program: Program;
  readonly base: number;
  readonly memory: WebAssembly.Memory;
  readonly kernelImports: WebAssembly.Imports;
  /** `run` and `saveGlobals` are set once the program is instantiated: see `isReady`. */
  run!: (fuel: number, stackLimit: number) => number;
  saveGlobals!: () => void;
  bytes: Uint8Array;
  space: Space | undefined;
  lastUsed = 0;
  /** Whether its memory has never been used, and so is all zero. */
  isFresh = false;
  readonly #imports: WebAssembly.Imports;
  #exports: WebAssembly.Exports = {};
  /** How many of its modules have an instance: the program's first, and then each library's. */
  #instances = 0;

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
    this.#instantiateNow();
  }

  /** False only where the engine has refused to instantiate a large module synchronously. */
  get isReady(): boolean {
    return this.#instances > this.program.libraries.length;
  }

  /**
   * Switches to `program`, which must be the slot's program with at most one more library. The slot
   * may be running.
   */
  extendTo(program: Program): void {
    const before = this.program;
    this.program = program;
    try {
      this.#instantiateNow();
    } catch (error) {
      this.program = before;
      throw error;
    }
  }

  async makeReady(): Promise<void> {
    while (!this.isReady) this.#adopt(await WebAssembly.instantiate(...this.#nextModule()));
    this.showTables();
  }

  #instantiateNow(): void {
    try {
      while (!this.isReady) this.#adopt(new WebAssembly.Instance(...this.#nextModule()));
    } catch (error) {
      if (!isTooLargeForMainThread(error)) throw error;
    }
  }

  /** The first module that has no instance, with its imports. The tables are grown to suit it. */
  #nextModule(): [WebAssembly.Module, WebAssembly.Imports] {
    if (this.#instances === 0) return [this.program.module, this.#imports];
    const library = this.program.libraries[this.#instances - 1]!;
    const growTable = (name: string, length: number): void => {
      const table = this.#exports[name] as WebAssembly.Table;
      table.grow(Math.max(0, length - table.length));
    };
    growTable(tableExport(0), library.tableEntries);
    growTable(TWINS_EXPORT, library.twins);
    return [library.module, { ...this.#imports, [PROGRAM_MODULE]: this.#exports }];
  }

  #adopt({ exports }: WebAssembly.Instance): void {
    if (this.#instances++ > 0) return;
    this.#exports = exports;
    this.run = exports[RUN_EXPORT] as Slot["run"];
    this.saveGlobals = exports[SAVE_EXPORT] as Slot["saveGlobals"];
  }

  growTo(size: number): void {
    if (size === this.bytes.length) return;
    this.memory.grow((size - this.bytes.length) / WASM_PAGE_BYTES);
    this.bytes = new Uint8Array(this.memory.buffer);
  }

  /** Copies the occupant's tables into the instance, if the occupant has tables of its own. */
  showTables(): void {
    const tables = this.isReady ? this.space?.segments?.tables : undefined;
    if (tables) for (const [index, table] of tables.entries()) this.showTable(index, table);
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
