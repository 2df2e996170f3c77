/**
 * Turns a module that takes part in dynamic linking into an ordinary one, before it is rewritten.
 *
 * - An imported function gets a body, which calls through its binding in the link table. If the
 *   binding is still 0, the body first calls the dynamic linker.
 * - An imported address is read from its binding. A library's own globals move to the link table
 *   too, because they belong to the process, while each thread has its own wasm globals.
 * - Each exported function gets a place in the table, and each export an entry in the link table.
 */
import { BindingFlag, STACK_POINTER, WASM_PAGE_BYTES } from "../../abi/constants/program.ts";
import { type Edit, editFunction } from "../binary/edit.ts";
import type { WasmModule } from "../binary/module.ts";
import { External, I32, Op } from "../binary/opcodes.ts";
import { functionOf, referenceTo, type Signature } from "../binary/types.ts";
import { Writer } from "../binary/writer.ts";
import { refuse } from "../refuse.ts";
import { type HeaderField, LinkTable } from "./link-table.ts";

/** Where a library's data and its table entries go. */
export interface Placement {
  readonly address: number;
  readonly tableBase: number;
}

const WORD_ALIGNMENT = 2;
const TAKES_AN_ADDRESS: Signature = { params: [I32], results: [I32] };

/** The code that replaces `global.get` and `global.set` of one global. */
interface Replacement {
  readonly get: Edit;
  readonly set?: Edit;
}

/** Returns the address of the link table, which goes in new pages at the end of the memory. */
export function linkProgram(module: WasmModule): number {
  const memory = module.memory ?? refuse("the program has no memory");
  module.tables[0] ??= { initial: 1, maximum: Infinity };
  const table = new LinkTable(memory.initial * WASM_PAGE_BYTES, 0);
  const end = new Linker(module, table, undefined).run(module.tables[0].initial);
  module.memory = { ...memory, initial: Math.ceil(end / WASM_PAGE_BYTES) };
  return table.address;
}

/** Returns the address of the link table, which follows the data, and where it ends. */
export function linkLibrary(
  module: WasmModule,
  placement: Placement,
): { table: number; end: number } {
  const { dataBytes, tableEntries } = module.linkInfo;
  const table = new LinkTable(placement.address + dataBytes, module.globals.length);
  table.set("dataBytes", dataBytes);
  const end = new Linker(module, table, placement).run(placement.tableBase + tableEntries);
  return { table: table.address, end };
}

class Linker {
  readonly #module: WasmModule;
  readonly #table: LinkTable;
  /** Undefined for a program. */
  readonly #placement: Placement | undefined;
  readonly #replacements = new Map<number, Replacement>();
  readonly #typeIndexes: Map<Signature, number>;

  constructor(module: WasmModule, table: LinkTable, placement: Placement | undefined) {
    this.#module = module;
    this.#table = table;
    this.#placement = placement;
    module.types.push(TAKES_AN_ADDRESS);
    this.#typeIndexes = new Map(module.types.map((type, index) => [type, index]));
  }

  /** Returns the end of the link table. */
  run(firstFreeEntry: number): number {
    const module = this.#module;
    const ownBodies = [...module.bodies.entries()];
    for (const index of module.globals.keys()) this.#placeGlobal(index);
    for (const [index, body] of ownBodies) {
      if (body && this.#replacements.size > 0) this.#replaceGlobals(index);
    }
    this.#defineImportedFunctions();
    this.#exportSymbols(firstFreeEntry);

    const content = this.#table.serialize(module.linkInfo.needed, module.linkInfo.searchPath);
    module.data.push({
      content,
      target: { index: 0, offset: this.#table.address },
      passive: false,
    });
    return this.#table.address + content.length;
  }

  #placeGlobal(index: number): void {
    const { imported, mutable, type, initializer, isRelocated } = this.#module.globals[index]!;
    const replace = (replacement: Replacement): unknown =>
      this.#replacements.set(index, replacement);
    if (imported?.module === "GOT.mem" || imported?.module === "GOT.func") {
      const address = this.#addBinding(imported.name, 0);
      replace({ get: (out) => loadWord(out, address) });
    } else if (!this.#placement) {
      return;
    } else if (imported?.name === STACK_POINTER) {
      // The stack pointer is the only global that a library keeps, so its index is 0.
      replace({ get: (out) => out.op(Op.globalGet, 0), set: (out) => out.op(Op.globalSet, 0) });
    } else if (imported || (isRelocated && !mutable)) {
      replace({ get: (out) => out.copy(initializer) });
    } else if (type !== I32) {
      refuse("a library's globals must be addresses");
    } else {
      replace(mutable ? this.#moveToMemory() : this.#threadLocalBase());
    }
  }

  #moveToMemory(): Replacement {
    const address = this.#table.addCell();
    const store = new Writer().constant(address).op(Op.localGet, 0);
    store.op(Op.i32Store, WORD_ALIGNMENT).unsigned(0);
    const setter = this.#module.addFunction({ params: [I32], results: [] }, store);
    return { get: (out) => loadWord(out, address), set: (out) => out.op(Op.call, setter) };
  }

  /**
   * The only immutable global of its own that a library's code reads is the base of its
   * thread-local variables, so a read becomes a call to libc. The others only give the addresses of
   * exports.
   */
  #threadLocalBase(): Replacement {
    return {
      get: (out) => {
        this.#table.set("usesThreadLocals", 1);
        this.#callLibc(out.constant(this.#table.address), "threadLocals");
      },
    };
  }

  #replaceGlobals(index: number): void {
    editFunction(this.#module, index, ({ opcode, first }) => {
      const replacement = this.#replacements.get(first);
      if (opcode === Op.globalGet) return replacement?.get;
      if (opcode !== Op.globalSet || !replacement) return undefined;
      return replacement.set ?? refuse("the module changes an imported address");
    });
  }

  #defineImportedFunctions(): void {
    const module = this.#module;
    module.imports.forEach(({ module: from, name }, index) => {
      if (from !== "env") return;
      const signature = module.signatures[index]!;
      const binding = this.#addBinding(name, BindingFlag.Lazy);
      const out = new Writer();
      loadWord(out, binding).op(Op.i32Eqz).open(Op.if);
      this.#callLibc(out.constant(binding), "resolve").op(Op.drop).op(Op.end);
      for (const param of signature.params.keys()) out.op(Op.localGet, param);
      loadWord(out, binding).op(Op.callIndirect, this.#typeIndexes.get(signature)).unsigned(0);
      module.defineFunction(index, out);
    });
  }

  #exportSymbols(firstFreeEntry: number): void {
    const module = this.#module;
    const added: number[] = [];
    const entries = new Map<number, number>();
    for (const { target, content } of module.elements) {
      if (target?.index !== 0) continue;
      for (const [i, reference] of content.entries())
        entries.set(functionOf(reference), target.offset + i);
    }
    const pointerTo = (index: number): number => {
      if (!entries.has(index))
        entries.set(index, firstFreeEntry + added.push(referenceTo(index)) - 1);
      module.referenced.add(index);
      return entries.get(index)!;
    };

    for (const [name, { kind, index }] of module.exports) {
      const global = kind === External.global ? module.globals[index]! : undefined;
      if (kind === External.function) this.#table.addSymbol(name, pointerTo(index));
      else if (global && !global.mutable && !global.imported) {
        this.#table.addSymbol(name, global.value + (this.#placement?.address ?? 0));
      }
    }
    // The kernel never enters a library, so libc gets a pointer with which to call its start
    // function.
    if (this.#placement && module.start !== undefined)
      this.#table.set("start", pointerTo(module.start));

    const target = { index: 0, offset: firstFreeEntry };
    module.elements.push({ content: Int32Array.from(added), target, passive: false });
    module.tables[0] = { initial: firstFreeEntry + added.length, maximum: Infinity };
  }

  #addBinding(name: string, flags: number): number {
    return this.#table.addBinding(
      name,
      flags | (this.#module.linkInfo.weak.has(name) ? BindingFlag.Weak : 0),
    );
  }

  /** Calls the function in a field of the header, with the address that is on the stack. */
  #callLibc(out: Writer, field: HeaderField): Writer {
    const type = this.#typeIndexes.get(TAKES_AN_ADDRESS);
    return loadWord(out, this.#table.addressOf(field)).op(Op.callIndirect, type).unsigned(0);
  }
}

function loadWord(out: Writer, address: number): Writer {
  return out.constant(address).op(Op.i32Load, WORD_ALIGNMENT).unsigned(0);
}
