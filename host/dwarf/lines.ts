/**
 * Reads a unit's part of .debug_line: a bytecode program that generates a table of addresses and
 * lines.
 */
import { WORD } from "./constants.ts";
import { BadDwarf, Cursor } from "./cursor.ts";
import { readValue, type Unit } from "./unit.ts";

/** The code from `start` up to `end` comes from one line. */
export interface Row {
  readonly start: number;
  readonly end: number;
  /** An index into the table's `files`. */
  readonly file: number;
  readonly line: number;
}

const Opcode = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  constAddPc: 8,
  fixedAdvancePc: 9,
} as const;
const Extended = { endSequence: 1, setAddress: 2 } as const;
/** The fields of a file or a folder in DWARF 5. */
const Field = { path: 1, folder: 2 } as const;
const LAST_OPCODE = 255;
const MAX_FILES = 10_000;

export class LineTable {
  /** The files' paths as the compiler was given them, so most are relative. */
  readonly files: string[] = [];
  readonly #program: () => Cursor;
  readonly #lineBase: number;
  readonly #lineRange: number;
  /** How many operands each standard opcode has. The other opcodes each add a row. */
  readonly #operandCounts: Uint8Array;

  constructor(unit: Unit, offset: number) {
    const open = () => new Cursor(unit.sections.get(".debug_line"), offset).unit();
    const cursor = open();
    unit.effort.spend(cursor.remaining);
    const version = cursor.fixed(2);
    // The sizes of an address and a segment.
    if (version >= 5) cursor.bytes(2);
    const position = cursor.fixed(WORD) + cursor.position;
    this.#program = () => Object.assign(open(), { position });
    // The sizes of instructions, which are 1 in wasm, and whether rows start statements.
    cursor.bytes(version >= 4 ? 3 : 2);
    this.#lineBase = (cursor.byte() << 24) >> 24;
    this.#lineRange = cursor.byte() || 1;
    this.#operandCounts = cursor.bytes(Math.max(0, cursor.byte() - 1));
    if (version >= 5) this.#readNewFiles(cursor, unit);
    else this.#readOldFiles(cursor);
  }

  /** Code that the compiler has made up has line 0. It is counted as part of the line before it. */
  *rows(): Generator<Row> {
    const cursor = this.#program();
    let [address, file, line] = [0, 1, 1];
    let open: Omit<Row, "end"> | undefined;
    while (!cursor.done) {
      const opcode = cursor.byte();
      const special = opcode - this.#operandCounts.length - 1;
      if (special >= 0) {
        address += Math.floor(special / this.#lineRange);
        line += this.#lineBase + (special % this.#lineRange);
      } else if (opcode === Opcode.extended) {
        const operands = new Cursor(cursor.bytes(cursor.unsigned()));
        const kind = operands.byte();
        if (kind === Extended.setAddress) address = operands.fixed(WORD);
        if (kind !== Extended.endSequence) continue;
        if (open) yield { ...open, end: address };
        [open, address, file, line] = [undefined, 0, 1, 1];
      } else if (opcode === Opcode.advanceLine) line += cursor.signed();
      else if (opcode === Opcode.setFile) file = cursor.unsigned();
      else address += this.#advance(opcode, cursor);

      if ((special < 0 && opcode !== Opcode.copy) || line === 0) continue;
      if (open?.line === line && open.file === file) continue;
      if (open) yield { ...open, end: address };
      open = { start: address, file, line };
    }
  }

  /** Reads a standard opcode's operands, and returns how far it moves the address. */
  #advance(opcode: number, cursor: Cursor): number {
    if (opcode === Opcode.advancePc) return cursor.unsigned();
    if (opcode === Opcode.fixedAdvancePc) return cursor.fixed(2);
    for (let count = this.#operandCounts[opcode - 1]!; count > 0; count--) cursor.unsigned();
    if (opcode !== Opcode.constAddPc) return 0;
    return Math.floor((LAST_OPCODE - this.#operandCounts.length - 1) / this.#lineRange);
  }

  #readOldFiles(cursor: Cursor): void {
    const folders = [""];
    for (let name = cursor.text(); name; name = cursor.text()) checkCount(folders.push(name));
    // They are numbered from 1.
    this.files.push("");
    for (let name = cursor.text(); name; name = cursor.text()) {
      const [folder] = [cursor.unsigned(), cursor.unsigned(), cursor.unsigned()];
      checkCount(this.files.push(join(folders[folder], name)));
    }
  }

  #readNewFiles(cursor: Cursor, unit: Unit): void {
    const readList = () => {
      const fields = Array.from({ length: cursor.byte() }, () => ({
        field: cursor.unsigned(),
        form: cursor.unsigned(),
      }));
      return Array.from({ length: checkCount(cursor.unsigned()) }, () => {
        unit.effort.spend(4 * fields.length);
        const values = new Map(fields.map(({ field, form }) => [field, readValue(cursor, form)]));
        const path = values.get(Field.path);
        return { path: path ? unit.text(path) : "", folder: Number(values.get(Field.folder)?.raw) };
      });
    };
    // The first folder is the compiler's working directory.
    const folders = readList().map(({ path }, index) => (index === 0 ? "" : path));
    for (const { path, folder } of readList()) this.files.push(join(folders[folder], path));
  }
}

function checkCount(count: number): number {
  if (count > MAX_FILES) throw new BadDwarf("there are too many files");
  return count;
}

function join(folder: string | undefined, name: string): string {
  const path = folder && !name.startsWith("/") ? `${folder}/${name}` : name;
  return path.replace(/^(\.\/)+/, "");
}
