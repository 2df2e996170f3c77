/**
 * A module's link table lies in the guest's memory, where the dynamic linker in libc works on it
 * and fork copies it.
 */

import { type FieldName, offsetOf, packStructs, sizeOf, type Values } from "../../abi/layout.ts";
import { Binding, DefinedSymbol, LinkTableHeader } from "../../abi/structures/program.ts";
import { Writer } from "../binary/writer.ts";

export type HeaderField = FieldName<typeof LinkTableHeader>;

/** Room for a global of any type. */
const CELL_BYTES = 16;
const utf8 = new TextEncoder();

export class LinkTable {
  readonly address: number;
  readonly #header: Partial<Values<typeof LinkTableHeader>> = {};
  readonly #bindings: { name: string; flags: number }[] = [];
  readonly #symbols: { name: Uint8Array; value: number }[] = [];
  readonly #cells: number;
  #cellsInUse = 0;

  constructor(lowestAddress: number, cells: number) {
    this.address = Math.ceil(lowestAddress / CELL_BYTES) * CELL_BYTES;
    this.#cells = cells;
  }

  addressOf(field: HeaderField): number {
    return this.address + offsetOf(LinkTableHeader, field);
  }

  set(field: HeaderField, value: number): void {
    this.#header[field] = value;
  }

  /** Returns the address of a place for one of a library's own globals. */
  addCell(): number {
    return this.#cellsAddress + CELL_BYTES * this.#cellsInUse++;
  }

  /** Returns the address of the word that libc will set to the symbol's value. */
  addBinding(name: string, flags: number): number {
    const index = this.#bindings.push({ name, flags }) - 1;
    return this.#bindingsAddress + index * sizeOf(Binding) + offsetOf(Binding, "value");
  }

  addSymbol(name: string, value: number): void {
    this.#symbols.push({ name: utf8.encode(name), value });
  }

  /** The bytes that go at `address`. */
  serialize(needed: readonly string[], searchPath: readonly string[]): Uint8Array {
    const symbols = this.#symbols.sort((a, b) => compareBytes(a.name, b.name));
    const symbolsAddress = this.#bindingsAddress + sizeOf(Binding) * this.#bindings.length;
    const stringsAddress = symbolsAddress + sizeOf(DefinedSymbol) * symbols.length;
    const strings = new Writer();
    const string = (text: string | Uint8Array): number => {
      const address = stringsAddress + strings.length;
      strings.copy(typeof text === "string" ? utf8.encode(text) : text).byte(0);
      return address;
    };

    this.set("needed", string(needed.join(":")));
    this.set("searchPath", string(searchPath.join(":")));
    this.set("bindings", this.#bindingsAddress);
    this.set("bindingCount", this.#bindings.length);
    this.set("symbols", symbolsAddress);
    this.set("symbolCount", symbols.length);
    const bindings = this.#bindings.map(({ name, flags }) => ({ name: string(name), flags }));
    const defined = symbols.map(({ name, value }) => ({ name: string(name), value }));

    const bytes = new Uint8Array(stringsAddress - this.address + strings.length);
    bytes.set(packStructs(LinkTableHeader, [this.#header]));
    bytes.set(packStructs(Binding, bindings), this.#bindingsAddress - this.address);
    bytes.set(packStructs(DefinedSymbol, defined), symbolsAddress - this.address);
    bytes.set(strings.written(), stringsAddress - this.address);
    return bytes;
  }

  get #cellsAddress(): number {
    return this.address + sizeOf(LinkTableHeader);
  }

  get #bindingsAddress(): number {
    return this.#cellsAddress + CELL_BYTES * this.#cells;
  }
}

/** Orders names as strcmp does, because libc finds a symbol by binary search. */
function compareBytes(a: Uint8Array, b: Uint8Array): number {
  for (let i = 0; i < Math.min(a.length, b.length); i++) if (a[i] !== b[i]) return a[i]! - b[i]!;
  return a.length - b.length;
}
