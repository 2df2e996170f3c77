import { MAGIC, VERSION } from "./opcodes.ts";
import { Reader } from "./reader.ts";

export const HEADER_BYTES = MAGIC.length + VERSION.length;

export interface RawSection {
  readonly id: number;
  /** Where its id is in the module. */
  readonly start: number;
  readonly content: Reader;
}

export function* sectionsOf(module: Uint8Array): Generator<RawSection> {
  const reader = new Reader(module, HEADER_BYTES);
  while (!reader.done) yield { start: reader.position, id: reader.byte(), content: reader.sized() };
}

export function findSection(module: Uint8Array, id: number): RawSection | undefined {
  for (const section of sectionsOf(module)) if (section.id === id) return section;
  return undefined;
}
