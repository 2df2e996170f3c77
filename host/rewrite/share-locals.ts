/**
 * Unoptimized code has a local for each temporary value, so a long function has tens of thousands.
 * Our analysis and the engine's compiler both cost locals × blocks. So in such a function, locals
 * that are never live at the same time become one, as in a linear-scan register allocator.
 *
 * This comes before validation, because engines refuse more than 50,000 locals.
 */
import type { Allowance } from "./allowance.ts";
import { Instruction } from "./binary/instruction.ts";
import type { WasmModule } from "./binary/module.ts";
import { Reader } from "./binary/reader.ts";
import { readValueType } from "./binary/types.ts";
import { Writer } from "./binary/writer.ts";
import { LIMITS } from "./limits.ts";
import { findLiveRanges, type LiveRange } from "./live-ranges.ts";
import { checkLimit } from "./refuse.ts";

/** A function with fewer locals than this is left as it is. */
export const MANY_LOCALS = 500;
const STEPS_PER_LOCAL = 32;

export function shareLocals(module: WasmModule, allowance: Allowance): void {
  module.bodies.forEach((body, index) => {
    if (!body) return;
    const reader = new Reader(body);
    const types = readLocalTypes(reader);
    if (types.length < MANY_LOCALS) return;
    allowance.spendSteps(STEPS_PER_LOCAL * types.length);
    const params = module.signatures[index]?.params.length ?? 0;
    const codeStart = reader.position;
    const ranges = findLiveRanges(new Instruction(reader), params, types.length, allowance);
    const { renumbered, numberOf } = renumber(body, codeStart, params, types, ranges);
    module.bodies[index] = renumbered;
    module.origins[index]!.sharings = ranges.map(({ local, start, end }) => ({
      local: params + local,
      sharer: numberOf(local),
      start: start - codeStart,
      end: end - codeStart,
    }));
    module.hasEditedCode = true;
  });
}

/**
 * Reads the types of the locals as the module declares them, without turning references into i32.
 */
function readLocalTypes(reader: Reader): number[] {
  const types: number[] = [];
  reader.vector(() => {
    const [count, type] = [reader.unsigned(), reader.peek()];
    readValueType(reader);
    checkLimit("locals in a function", types.length + count, LIMITS.declaredLocals);
    for (let i = 0; i < count; i++) types.push(type);
  });
  return types;
}

/**
 * Groups locals of one type whose live ranges do not overlap. Returns the group of each local,
 * which is named by its first member.
 */
function findSharers(types: readonly number[], ranges: readonly LiveRange[]): number[] {
  const groupOf = types.map((_, local) => local);
  const byStart = ranges.toSorted((a, b) => a.start - b.start);
  const byEnd = ranges.toSorted((a, b) => a.end - b.end);
  const freeGroups = new Map(types.map((type): [number, number[]] => [type, []]));
  let ended = 0;
  for (const { local, start } of byStart) {
    for (; byEnd[ended]!.end < start; ended++) {
      const earlier = byEnd[ended]!.local;
      freeGroups.get(types[earlier]!)!.push(groupOf[earlier]!);
    }
    groupOf[local] = freeGroups.get(types[local]!)!.pop() ?? local;
  }
  return groupOf;
}

/**
 * Rewrites the body with one local for each group. Every instruction keeps its length, because no
 * local gets a higher number than it had.
 */
function renumber(
  body: Uint8Array,
  codeStart: number,
  params: number,
  types: readonly number[],
  ranges: readonly LiveRange[],
): { renumbered: Uint8Array; numberOf(local: number): number } {
  const groupOf = findSharers(types, ranges);
  const numberOf = new Map<number, number>();
  const kept: number[] = [];
  groupOf.forEach((group, local) => {
    if (!numberOf.has(group)) numberOf.set(group, params + kept.push(types[local]!) - 1);
  });

  const out = new Writer();
  out.vector(kept, (type) => out.unsigned(1).byte(type));
  const shift = out.length - codeStart;
  const bytes = out.copy(body, codeStart).written();
  for (const { local, accesses } of ranges) {
    for (const { position } of accesses)
      overwriteNumber(bytes, position + 1 + shift, numberOf.get(groupOf[local]!)!);
  }
  return { renumbered: bytes, numberOf: (local) => numberOf.get(groupOf[local]!)! };
}

/** Overwrites a LEB128 number with `value`, padded to the same number of bytes. */
function overwriteNumber(bytes: Uint8Array, start: number, value: number): void {
  for (let at = start, rest = value, hasMore = 0x80; hasMore; at++, rest >>>= 7) {
    hasMore = bytes[at]! & 0x80;
    bytes[at] = hasMore | (rest & 0x7f);
  }
}
