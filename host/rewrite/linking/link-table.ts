/**
 * A module's link table lies in the guest's memory, where the dynamic linker in libc works on it
 * and fork copies it. guest/libc/dl/link_table.h describes the same structures.
 */
import { Writer } from "../binary/writer.ts";

const WORD = 4;

export const BindingFlag = { lazy: 1, weak: 2 } as const;

/** The fields of the header, by position. libc fills in the first two. */
export const Field = {
  resolve: 0,
  threadLocals: 1,
  usesThreadLocals: 2,
  dataBytes: 3,
  start: 4,
  needed: 5,
  searchPath: 6,
  bindings: 7,
  bindingCount: 8,
  symbols: 9,
  symbolCount: 10,
} as const;

const HEADER_WORDS = Object.keys(Field).length;
/** A value, a name and flags. */
const BINDING_WORDS = 3;
/** Room for a global of any type. */
const CELL_BYTES = 16;
const utf8 = new TextEncoder();

export class LinkTable {
  readonly address: number;
  readonly #header = new Uint32Array(HEADER_WORDS);
  readonly #bindings: { name: string; flags: number }[] = [];
  readonly #symbols: { name: Uint8Array; value: number }[] = [];
  readonly #cells: number;
  #cellsInUse = 0;

  constructor(lowestAddress: number, cells: number) {
    this.address = Math.ceil(lowestAddress / CELL_BYTES) * CELL_BYTES;
    this.#cells = cells;
  }

  addressOf(field: number): number {
    return this.address + field * WORD;
  }

  set(field: number, value: number): void {
    this.#header[field] = value;
  }

  /** Returns the address of a place for one of a library's own globals. */
  addCell(): number {
    return this.addressOf(HEADER_WORDS) + CELL_BYTES * this.#cellsInUse++;
  }

  /** Returns the address of the word that libc will set to the symbol's value. */
  addBinding(name: string, flags: number): number {
    return (
      this.#bindingsAddress + WORD * BINDING_WORDS * (this.#bindings.push({ name, flags }) - 1)
    );
  }

  addSymbol(name: string, value: number): void {
    this.#symbols.push({ name: utf8.encode(name), value });
  }

  /** The bytes that go at `address`. */
  serialize(needed: readonly string[], searchPath: readonly string[]): Uint8Array {
    const symbols = this.#symbols.sort((a, b) => compareBytes(a.name, b.name));
    const symbolsAddress = this.#bindingsAddress + WORD * BINDING_WORDS * this.#bindings.length;
    const stringsAddress = symbolsAddress + 2 * WORD * symbols.length;
    const strings = new Writer();
    const string = (text: string | Uint8Array): number => {
      const address = stringsAddress + strings.length;
      strings.copy(typeof text === "string" ? utf8.encode(text) : text).byte(0);
      return address;
    };

    this.set(Field.needed, string(needed.join(":")));
    this.set(Field.searchPath, string(searchPath.join(":")));
    this.set(Field.bindings, this.#bindingsAddress);
    this.set(Field.bindingCount, this.#bindings.length);
    this.set(Field.symbols, symbolsAddress);
    this.set(Field.symbolCount, symbols.length);
    const words = Uint32Array.from([
      ...this.#bindings.flatMap(({ name, flags }) => [0, string(name), flags]),
      ...symbols.flatMap(({ name, value }) => [string(name), value]),
    ]);

    const bytes = new Uint8Array(stringsAddress - this.address + strings.length);
    bytes.set(new Uint8Array(this.#header.buffer));
    bytes.set(new Uint8Array(words.buffer), this.#bindingsAddress - this.address);
    bytes.set(strings.written(), stringsAddress - this.address);
    return bytes;
  }

  get #bindingsAddress(): number {
    return this.addressOf(HEADER_WORDS) + CELL_BYTES * this.#cells;
  }
}

/** As strcmp orders them, since libc searches by halves. */
function compareBytes(a: Uint8Array, b: Uint8Array): number {
  for (let i = 0; i < Math.min(a.length, b.length); i++) if (a[i] !== b[i]) return a[i]! - b[i]!;
  return a.length - b.length;
}
