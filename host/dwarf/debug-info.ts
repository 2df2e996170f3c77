/** What a module's DWARF says about its code. Offsets count from the start of the module's file. */
import { Section } from "../rewrite/binary/opcodes.ts";
import { sectionsOf } from "../rewrite/binary/sections.ts";
import { Attribute, Tag } from "./constants.ts";
import { BadDwarf } from "./cursor.ts";
import { type Entry, readUnits } from "./entries.ts";
import { LineTable } from "./lines.ts";

export interface SourcePlace {
  /** Only for a function that was inlined. */
  readonly inlined?: string;
  readonly file: string;
  readonly line: number;
}

/**
 * The DWARF of a larger module is not read, because reading it would block the machine too long.
 */
const MAX_MODULE_BYTES = 8 << 20;

export class DebugInfo {
  /** The root entry of each unit. There are none if the module has no DWARF, or a damaged one. */
  readonly units: readonly Entry[];
  /** DWARF's addresses count from here. */
  #codeStart = 0;
  readonly #places = new Map<number, readonly SourcePlace[]>();

  /** The module must be valid. */
  constructor(module: Uint8Array) {
    const sections = new Map<string, Uint8Array>();
    for (const { id, content } of sectionsOf(module)) {
      if (id === Section.code) this.#codeStart = content.position;
      if (id === Section.custom) sections.set(content.name(), content.rest());
    }
    const isAffordable = module.length <= MAX_MODULE_BYTES;
    this.units = isAffordable ? unlessDamaged([], () => readUnits(sections)) : [];
  }

  /**
   * Returns the source places of an instruction, innermost first: one for each inlined call, and
   * one for the function itself. The list is empty if nothing is known.
   */
  placesAt(offset: number): readonly SourcePlace[] {
    if (!this.#places.has(offset)) this.#places.set(offset, this.#findPlaces(offset));
    return this.#places.get(offset)!;
  }

  #findPlaces(offset: number): SourcePlace[] {
    return unlessDamaged([], () => {
      const [root, ...scopes] = this.scopesAt(offset);
      const table = root && lineTableOf(root);
      if (!table) return [];
      const row = rowAt(table, offset - this.#codeStart);
      if (!row) return [];
      const places: SourcePlace[] = [];
      let { file, line } = row;
      for (const call of scopes.filter(({ tag }) => tag === Tag.inlinedSubroutine).reverse()) {
        places.push({ inlined: call.name ?? "?", file: table.files[file] ?? "?", line });
        file = call.number(Attribute.callFile) ?? 0;
        line = call.number(Attribute.callLine) ?? 0;
      }
      return [...places, { file: table.files[file] ?? "?", line }];
    });
  }

  /** The entries around the code at `offset`, from the unit inwards. It may throw BadDwarf. */
  scopesAt(offset: number): Entry[] {
    const address = offset - this.#codeStart;
    const within = (parent: Entry): Entry[] => {
      for (const child of parent.children) {
        if (child.covers(address)) return [child, ...within(child)];
        const found = child.tag === Tag.namespace ? within(child) : [];
        if (found.length > 0) return found;
      }
      return [];
    };
    for (const root of this.units) {
      const scopes = within(root);
      if (scopes.length > 0) return [root, ...scopes];
    }
    return [];
  }

  /** Where the code of each line begins. */
  lineStarts(): Set<number> {
    const starts = new Set<number>();
    return unlessDamaged(starts, () => {
      for (const root of this.units) {
        for (const { start } of lineTableOf(root)?.rows() ?? [])
          starts.add(this.#codeStart + start);
      }
      return starts;
    });
  }
}

function lineTableOf(root: Entry): LineTable | undefined {
  const offset = root.number(Attribute.stmtList);
  return offset === undefined ? undefined : new LineTable(root.unit, offset);
}

function rowAt(table: LineTable, address: number) {
  for (const row of table.rows()) if (row.start <= address && address < row.end) return row;
  return undefined;
}

/**
 * Returns the result of `read`, or `instead` if the DWARF is damaged, so that a report can still be
 * made.
 */
export function unlessDamaged<T>(instead: T, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof BadDwarf) return instead;
    throw error;
  }
}
