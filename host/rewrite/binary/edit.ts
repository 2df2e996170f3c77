import type { Replacement } from "../origins.ts";
import type { Instruction } from "./instruction.ts";
import { openBody, type WasmModule } from "./module.ts";
import { Section } from "./opcodes.ts";
import { Reader } from "./reader.ts";
import { HEADER_BYTES, sectionsOf } from "./sections.ts";
import { Writer } from "./writer.ts";

/** Writes the code that replaces an instruction. */
export type Edit = (out: Writer) => void;

/**
 * Replaces each instruction of a function for which `editFor` gives an edit. Returns whether any
 * was replaced.
 */
export function editFunction(
  module: WasmModule,
  index: number,
  editFor: (instruction: Instruction) => Edit | undefined,
): boolean {
  const body = module.bodies[index]!;
  const { instruction } = openBody(body);
  const codeStart = instruction.reader.position;
  const replacements: Replacement[] = [];
  let out: Writer | undefined;
  let copied = 0;
  while (!instruction.reader.done) {
    instruction.next();
    const edit = editFor(instruction);
    if (!edit) continue;
    out ??= new Writer();
    const start = out.copy(body, copied, instruction.start).length - codeStart;
    edit(out);
    copied = instruction.reader.position;
    const [was, wasEnd] = [instruction.start - codeStart, copied - codeStart];
    replacements.push({ start, end: out.length - codeStart, was, wasEnd });
  }
  if (!out) return false;
  module.bodies[index] = out.copy(body, copied).written();
  module.origins[index]?.edits.unshift(replacements);
  return true;
}

/** Returns the body with one more local, after all the others. */
export function withLocal(body: Uint8Array, type: number): Uint8Array {
  const reader = new Reader(body);
  const groups = reader.unsigned();
  const codeStart = openBody(body).instruction.reader.position;
  const out = new Writer().unsigned(groups + 1).copy(body, reader.position, codeStart);
  return out.unsigned(1).byte(type).copy(body, codeStart).written();
}

/**
 * Returns the bytes that the engine should validate: the module with its current function bodies,
 * and without additions in constant expressions, which some engines do not support.
 */
export function forValidation(source: Uint8Array, module: WasmModule): Uint8Array {
  const { additions, hasEditedCode } = module;
  if (additions.length === 0 && !hasEditedCode) return source;
  const out = new Writer().copy(source, 0, HEADER_BYTES);
  let next = 0;
  for (const { id, content: section } of sectionsOf(source)) {
    const content = new Writer();
    if (id === Section.code) {
      const bodies = module.bodies.filter((body) => body !== undefined);
      content.vector(bodies, (body) => content.unsigned(body.length).copy(body));
      section.vector(() => section.sized());
    }
    for (; (additions[next]?.start ?? Infinity) < section.end; next++) {
      content.copy(source, section.position, additions[next]!.start);
      section.position = additions[next]!.end;
    }
    out.byte(id).sized(content.copy(section.rest()));
  }
  return out.written();
}
