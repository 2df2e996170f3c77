/** Reads .debug_info: a tree of entries for each unit, which describe its functions, variables and types. */
import { Attribute, Form, WORD } from "./constants.ts";
import { BadDwarf, Cursor, Effort } from "./cursor.ts";
import { type Range, readValue, type Sections, Unit, type Value } from "./unit.ts";

/** A value that is kept takes memory too, so it counts for more than one step. */
const STEPS_PER_VALUE = 16;
const MAX_DEPTH = 200;
const MAX_ORIGINS = 4;

/** What all entries with one code have in common. */
interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { name: number; form: number; constant?: Value }[];
}

export class Entry {
  readonly unit: Unit;
  readonly #children: readonly Entry[];
  readonly #abbreviation: Abbreviation;
  readonly #values: readonly Value[];
  readonly #byOffset: ReadonlyMap<number, Entry>;

  constructor(
    unit: Unit,
    abbreviation: Abbreviation,
    values: readonly Value[],
    children: readonly Entry[],
    byOffset: ReadonlyMap<number, Entry>,
  ) {
    this.#children = children;
    this.unit = unit;
    this.#abbreviation = abbreviation;
    this.#values = values;
    this.#byOffset = byOffset;
  }

  get tag(): number {
    return this.#abbreviation.tag;
  }

  get children(): readonly Entry[] {
    this.unit.effort.spend(this.#children.length);
    return this.#children;
  }

  get name(): string | undefined {
    const holder = this.#holderOf(Attribute.name);
    return holder?.unit.text(holder.value(Attribute.name)!);
  }

  get type(): Entry | undefined {
    const holder = this.#holderOf(Attribute.type);
    return holder ? holder.#follow(Attribute.type) : undefined;
  }

  value(name: number): Value | undefined {
    this.unit.effort.spend(1 + (this.#values.length >> 2));
    return this.#values[this.#abbreviation.attributes.findIndex((it) => it.name === name)];
  }

  number(name: number): number | undefined {
    const raw = this.value(name)?.raw;
    return typeof raw === "number" ? raw : undefined;
  }

  /** Whether the code at `address` belongs to this entry. */
  covers(address: number): boolean {
    const ranges = this.#ranges();
    this.unit.effort.spend(4 * ranges.length);
    return ranges.some(([start, end]) => start <= address && address < end);
  }

  #ranges(): Range[] {
    const [list, low, high] = [Attribute.ranges, Attribute.lowPc, Attribute.highPc].map((name) =>
      this.value(name),
    );
    if (list) return this.unit.ranges(list);
    if (!low || !high) return [];
    const start = this.unit.address(low);
    return [[start, high.form === Form.addr ? Number(high.raw) : start + Number(high.raw)]];
  }

  /**
   * Finds the entry that has an attribute. An inlined copy or a definition leaves most of its
   * attributes to the declaration that it refers to.
   */
  #holderOf(name: number): Entry | undefined {
    let entry: Entry | undefined = this;
    for (let hops = 0; entry && hops < MAX_ORIGINS; hops++) {
      if (entry.value(name)) return entry;
      entry = entry.#follow(Attribute.abstractOrigin) ?? entry.#follow(Attribute.specification);
    }
    return undefined;
  }

  #follow(name: number): Entry | undefined {
    const value = this.value(name);
    return value && this.#byOffset.get(this.unit.reference(value));
  }
}

/** Returns the root entry of each unit. */
export function readUnits(sections: Sections): Entry[] {
  return new EntryReader(sections).readAll();
}

class EntryReader {
  readonly #sections: Sections;
  readonly #byOffset = new Map<number, Entry>();
  readonly #effort = new Effort();

  constructor(sections: Sections) {
    this.#sections = sections;
  }

  readAll(): Entry[] {
    const roots: Entry[] = [];
    for (const all = new Cursor(this.#sections.get(".debug_info")); !all.done; ) {
      const root = this.#readUnit(all.position, all.unit());
      if (root) roots.push(root);
    }
    return roots;
  }

  #readUnit(offset: number, cursor: Cursor): Entry | undefined {
    const unit = new Unit(this.#sections, this.#effort, offset, cursor.fixed(2));
    // Skip the fields around the abbreviations' offset: the address size and, in DWARF 5, the
    // unit's kind.
    if (unit.version >= 5) cursor.bytes(2);
    const abbreviations = this.#readAbbreviations(cursor.fixed(WORD));
    if (unit.version < 5) cursor.bytes(1);

    const root = this.#readEntry(cursor, unit, abbreviations, 0);
    if (!root) return undefined;
    unit.bases.strings = root.number(Attribute.strOffsetsBase) ?? 0;
    unit.bases.addresses = root.number(Attribute.addrBase) ?? 0;
    unit.bases.rangeLists = root.number(Attribute.rnglistsBase) ?? 0;
    const low = root.value(Attribute.lowPc);
    unit.bases.code = low ? unit.address(low) : 0;
    return root;
  }

  /** Returns undefined at the end of a list of children. */
  #readEntry(
    cursor: Cursor,
    unit: Unit,
    abbreviations: ReadonlyMap<number, Abbreviation>,
    depth: number,
  ): Entry | undefined {
    const offset = cursor.position;
    const code = cursor.unsigned();
    if (code === 0) return undefined;
    const abbreviation = abbreviations.get(code);
    if (!abbreviation || depth > MAX_DEPTH) throw new BadDwarf("an entry is damaged");
    this.#effort.spend(STEPS_PER_VALUE * (abbreviation.attributes.length + 4));
    const values = abbreviation.attributes.map((it) => it.constant ?? readValue(cursor, it.form));
    const children: Entry[] = [];
    const entry = new Entry(unit, abbreviation, values, children, this.#byOffset);
    this.#byOffset.set(offset, entry);
    while (abbreviation.hasChildren) {
      const child = this.#readEntry(cursor, unit, abbreviations, depth + 1);
      if (!child) break;
      children.push(child);
    }
    return entry;
  }

  #readAbbreviations(offset: number): Map<number, Abbreviation> {
    const cursor = new Cursor(this.#sections.get(".debug_abbrev"), offset);
    const abbreviations = new Map<number, Abbreviation>();
    for (let code = cursor.unsigned(); code !== 0; code = cursor.unsigned()) {
      const [tag, hasChildren] = [cursor.unsigned(), cursor.byte() !== 0];
      const attributes = [];
      for (;;) {
        this.#effort.spend(STEPS_PER_VALUE);
        const [name, form] = [cursor.unsigned(), cursor.unsigned()];
        if (name === 0) break;
        const constant = form === Form.implicitConst ? { form, raw: cursor.signed() } : undefined;
        attributes.push({ name, form, constant });
      }
      abbreviations.set(code, { tag, hasChildren, attributes });
    }
    return abbreviations;
  }
}
