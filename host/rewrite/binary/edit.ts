import type { Instruction } from "./instruction.ts";
import { openBody, type WasmModule } from "./module.ts";
import { Reader } from "./reader.ts";
import { HEADER_BYTES, sectionsOf } from "./sections.ts";
import { Writer } from "./writer.ts";

/** Writes the code that stands for an instruction. */
export type Edit = (out: Writer) => void;

/** Returns the body with some instructions replaced, or the very same if none is. */
export function editBody(
  body: Uint8Array,
  editFor: (instruction: Instruction) => Edit | undefined,
): Uint8Array {
  const { instruction } = openBody(body);
  let out: Writer | undefined;
  let copied = 0;
  while (!instruction.reader.done) {
    instruction.next();
    const edit = editFor(instruction);
    if (!edit) continue;
    out ??= new Writer();
    edit(out.copy(body, copied, instruction.start));
    copied = instruction.reader.position;
  }
  return out?.copy(body, copied).written() ?? body;
}

/** Returns the body with one more local, after all the others. */
export function withLocal(body: Uint8Array, type: number): Uint8Array {
  const reader = new Reader(body);
  const groups = reader.unsigned();
  const codeStart = openBody(body).instruction.reader.position;
  const out = new Writer().unsigned(groups + 1).copy(body, reader.position, codeStart);
  return out.unsigned(1).byte(type).copy(body, codeStart).written();
}

/** A copy for the engine to validate. Some engines know no additions in constant expressions. */
export function withoutAdditions(source: Uint8Array, { additions }: WasmModule): Uint8Array {
  if (additions.length === 0) return source;
  const out = new Writer().copy(source, 0, HEADER_BYTES);
  let next = 0;
  for (const { id, content: section } of sectionsOf(source)) {
    const content = new Writer();
    for (; (additions[next]?.start ?? Infinity) < section.end; next++) {
      content.copy(source, section.position, additions[next]!.start);
      section.position = additions[next]!.end;
    }
    out.byte(id).sized(content.copy(section.rest()));
  }
  return out.written();
}
