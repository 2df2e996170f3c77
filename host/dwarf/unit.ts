/** A compilation unit: what one source file has put into the sections, and how its values are encoded. */
import { Form, WORD } from "./constants.ts";
import { BadDwarf, Cursor, type Effort, textAt } from "./cursor.ts";

/** By name, such as ".debug_info". */
export type Sections = ReadonlyMap<string, Uint8Array>;

/** An attribute's value as it is stored. `Unit` says what it stands for. */
export interface Value {
  readonly form: number;
  readonly raw: number | string | Uint8Array;
}

export type Range = readonly [start: number, end: number];

const FIXED_SIZES: ReadonlyMap<number, number> = new Map([
  ...[Form.data1, Form.flag, Form.ref1, Form.strx1].map((form) => [form, 1] as const),
  ...[Form.data2, Form.ref2, Form.strx2].map((form) => [form, 2] as const),
  [Form.strx3, 3],
  ...[Form.data4, Form.ref4, Form.strx4].map((form) => [form, 4] as const),
  ...[Form.addr, Form.strp, Form.lineStrp, Form.refAddr, Form.secOffset].map(
    (form) => [form, WORD] as const,
  ),
  ...[Form.data8, Form.refSig8].map((form) => [form, 8] as const),
  [Form.data16, 16],
  [Form.flagPresent, 0],
]);
const BLOCK_LENGTH_SIZES: ReadonlyMap<number, number> = new Map([
  [Form.block1, 1],
  [Form.block2, 2],
  [Form.block4, 4],
]);
const UNSIGNED_FORMS: readonly number[] = [
  Form.udata,
  Form.refUdata,
  Form.strx,
  Form.addrx,
  Form.loclistx,
  Form.rnglistx,
];

/** The kinds of entry in .debug_rnglists. */
const RangeEntry = { end: 0, baseIndex: 1, indexAndLength: 3, offsets: 4 } as const;
/** In .debug_ranges, this start means that the end is a new base address. */
const NEW_BASE = 0xffff_ffff;
/** The most address ranges that are read for one entry. Real code has only a few. */
const MAX_RANGES = 1000;

export function readValue(cursor: Cursor, form: number): Value {
  return { form, raw: readRaw(cursor, form) };
}

function readRaw(cursor: Cursor, form: number): Value["raw"] {
  if (FIXED_SIZES.has(form)) return cursor.fixed(FIXED_SIZES.get(form)!);
  if (UNSIGNED_FORMS.includes(form)) return cursor.unsigned();
  if (form === Form.sdata) return cursor.signed();
  if (form === Form.string) return cursor.text();
  if (form === Form.exprloc || form === Form.block) return cursor.bytes(cursor.unsigned());
  if (BLOCK_LENGTH_SIZES.has(form))
    return cursor.bytes(cursor.fixed(BLOCK_LENGTH_SIZES.get(form)!));
  throw new BadDwarf(`unknown form ${form}`);
}

export class Unit {
  readonly sections: Sections;
  readonly effort: Effort;
  /** Where the unit starts in .debug_info. */
  readonly offset: number;
  readonly version: number;
  /** Where its parts of other sections start, and the address that its ranges count from. */
  bases = { strings: 0, addresses: 0, rangeLists: 0, code: 0 };

  constructor(sections: Sections, effort: Effort, offset: number, version: number) {
    this.effort = effort;
    this.sections = sections;
    this.offset = offset;
    this.version = version;
  }

  text({ form, raw }: Value): string {
    if (typeof raw !== "number") return typeof raw === "string" ? raw : "";
    if (form === Form.lineStrp) return textAt(this.sections.get(".debug_line_str"), raw);
    const offset =
      form === Form.strp ? raw : this.#word(".debug_str_offsets", this.bases.strings, raw);
    return textAt(this.sections.get(".debug_str"), offset);
  }

  address({ form, raw }: Value): number {
    return form === Form.addrx ? this.addressAt(Number(raw)) : Number(raw);
  }

  addressAt(index: number): number {
    return this.#word(".debug_addr", this.bases.addresses, index);
  }

  /** The offset in .debug_info of the entry that the value refers to. */
  reference({ form, raw }: Value): number {
    return Number(raw) + (form === Form.refAddr ? 0 : this.offset);
  }

  ranges({ form, raw }: Value): Range[] {
    if (this.version < 5) return this.#oldRanges(Number(raw));
    const { rangeLists } = this.bases;
    const isIndex = form === Form.rnglistx;
    return this.#newRanges(
      isIndex ? rangeLists + this.#word(".debug_rnglists", rangeLists, Number(raw)) : Number(raw),
    );
  }

  #oldRanges(offset: number): Range[] {
    const cursor = new Cursor(this.sections.get(".debug_ranges"), offset);
    const ranges: Range[] = [];
    for (let [base, count] = [this.bases.code, 0]; count < MAX_RANGES; count++) {
      const [start, end] = [cursor.fixed(WORD), cursor.fixed(WORD)];
      if (start === 0 && end === 0) break;
      if (start === NEW_BASE) base = end;
      else ranges.push([base + start, base + end]);
    }
    return ranges;
  }

  #newRanges(offset: number): Range[] {
    const cursor = new Cursor(this.sections.get(".debug_rnglists"), offset);
    const ranges: Range[] = [];
    for (let [base, count] = [this.bases.code, 0]; count < MAX_RANGES; count++) {
      const kind = cursor.byte();
      if (kind === RangeEntry.baseIndex) {
        base = this.addressAt(cursor.unsigned());
      } else if (kind === RangeEntry.indexAndLength) {
        const start = this.addressAt(cursor.unsigned());
        ranges.push([start, start + cursor.unsigned()]);
      } else if (kind === RangeEntry.offsets) {
        ranges.push([base + cursor.unsigned(), base + cursor.unsigned()]);
      } else {
        break;
      }
    }
    return ranges;
  }

  #word(section: string, base: number, index: number): number {
    return new Cursor(this.sections.get(section), base + index * WORD).fixed(WORD);
  }
}
