/** Where the fields of a described structure lie, and how the host reads and writes them. */
import type { Field, Integer, Structure } from "./types.ts";

const INTEGER_BYTES = { u8: 1, i16: 2, u16: 2, i32: 4, u32: 4, i64: 8, u64: 8 } as const;

interface Layout {
  readonly offsets: Readonly<Record<string, number>>;
  /** As C's `sizeof`, so with the padding at the end. */
  readonly size: number;
  readonly alignment: number;
}

const layouts = new Map<Structure, Layout>();
const alignUp = (offset: number, alignment: number) => Math.ceil(offset / alignment) * alignment;

function layoutOf(structure: Structure): Layout {
  const known = layouts.get(structure);
  if (known) return known;
  const offsets: Record<string, number> = {};
  let [end, alignment] = [0, 1];
  for (const [name, field] of Object.entries({ ...structure.fields, ...structure.tail })) {
    const [type] = field;
    const own = typeof type === "string" ? INTEGER_BYTES[type] : layoutOf(type).alignment;
    offsets[name] = alignUp(end, own);
    end = offsets[name] + fieldBytes(field);
    alignment = Math.max(alignment, own);
  }
  const layout = { offsets, size: alignUp(end, alignment), alignment };
  layouts.set(structure, layout);
  return layout;
}

export const sizeOf = (structure: Structure): number => layoutOf(structure).size;

export function fieldBytes([type, , length = 1]: Field): number {
  return length * (typeof type === "string" ? INTEGER_BYTES[type] : sizeOf(type));
}

export function offsetOf<S extends Structure>(structure: S, field: FieldName<S>): number {
  return layoutOf(structure).offsets[field]!;
}

export type FieldName<S extends Structure> = keyof S["fields"] & string;

type Value<Type> = Type extends Structure
  ? Values<Type>
  : Type extends `${string}64`
    ? bigint
    : number;

/** A structure as a plain object, without its tail. Of an array it has the first element. */
export type Values<S extends Structure> = { [Name in FieldName<S>]: Value<S["fields"][Name][0]> };

/** What follows `get` and `set` in the names of a DataView's methods. */
const VIEW_TYPES = {
  u8: "Uint8",
  i16: "Int16",
  u16: "Uint16",
  i32: "Int32",
  u32: "Uint32",
  i64: "BigInt64",
  u64: "BigUint64",
} as const satisfies Record<Integer, string>;

export function readStruct<S extends Structure>(
  structure: S,
  bytes: Uint8Array,
  at = 0,
): Values<S> {
  return readFields(
    structure,
    new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    at,
  ) as Values<S>;
}

function readFields(structure: Structure, view: DataView, start: number): object {
  const { offsets } = layoutOf(structure);
  const values: Record<string, unknown> = {};
  for (const name in structure.fields) {
    const type = structure.fields[name]![0];
    const at = start + offsets[name]!;
    values[name] =
      typeof type === "string"
        ? view[`get${VIEW_TYPES[type]}`](at, true)
        : readFields(type, view, at);
  }
  return values;
}

/** The bytes of an array of structures. A field that is not given is 0. */
export function packStructs<S extends Structure>(
  structure: S,
  items: readonly Partial<Values<S>>[],
): Uint8Array {
  const size = sizeOf(structure);
  const view = new DataView(new Uint8Array(size * items.length).buffer);
  for (const [index, item] of items.entries()) writeFields(structure, view, index * size, item);
  return new Uint8Array(view.buffer);
}

function writeFields(structure: Structure, view: DataView, start: number, values: object): void {
  const { offsets } = layoutOf(structure);
  for (const [name, value] of Object.entries(values)) {
    const type = structure.fields[name]![0];
    const at = start + offsets[name]!;
    if (typeof type !== "string") writeFields(type, view, at, value);
    else view[`set${VIEW_TYPES[type]}`](at, value as never, true);
  }
}
