/** The section `dylink.0`, in which the linker says what a module needs of a dynamic linker. */
import type { Reader } from "../binary/reader.ts";

export const DYLINK_SECTION = "dylink.0";

const Part = { sizes: 1, needed: 2, imports: 4, searchPath: 5 } as const;
const WEAK = 1;

export class LinkInfo {
  dataBytes = 0;
  tableEntries = 0;
  needed: string[] = [];
  searchPath: string[] = [];
  /** Imports that may stay unresolved. */
  readonly weak = new Set<string>();

  constructor(section?: Reader) {
    while (section && !section.done) this.#readPart(section.byte(), section.sized());
  }

  #readPart(kind: number, part: Reader): void {
    if (kind === Part.sizes) {
      this.dataBytes = part.unsigned();
      part.unsigned(); // The alignment. A library always starts on a page of its own.
      this.tableEntries = part.unsigned();
    } else if (kind === Part.needed) {
      this.needed = part.vector(() => part.name());
    } else if (kind === Part.searchPath) {
      this.searchPath = part.vector(() => part.name());
    } else if (kind === Part.imports) {
      part.vector(() => {
        const [, name, flags] = [part.name(), part.name(), part.unsigned()];
        if (flags & WEAK) this.weak.add(name);
      });
    }
  }
}
