/** Damages a module. Most changes keep the lengths around them right, and so get past the parser. */
import fc from "fast-check";
import { openBody } from "../../host/rewrite/binary/module.ts";
import { MAGIC, Op, Section, VERSION } from "../../host/rewrite/binary/opcodes.ts";
import { Reader } from "../../host/rewrite/binary/reader.ts";
import { Writer } from "../../host/rewrite/binary/writer.ts";

/** A number below the limit. */
type Random = (limit: number) => number;

/** Where to change a list, and how, is a matter of the seed alone. */
export const mutationSeeds = fc.noShrink(fc.noBias(fc.nat()));

const SMALL_CHANGES = [1, -1, 2, 0x40, 0x80];
const HUGE_NUMBER = [0xff, 0xff, 0xff, 0xff, 0x0f];
/** These leave the operands as they were, or end the block, so the code often stays valid. */
const INTRUDERS = [
  [Op.unreachable],
  [Op.return],
  [Op.br, 0],
  [Op.i32Const, 1, Op.brIf, 0],
  [Op.i32Const, 0, Op.brTable, 1, 0, 1],
  [Op.loop, 0x40, Op.end],
  [Op.block, 0x40, Op.loop, 0x40, Op.br, 1, Op.end, Op.end],
  [Op.i32Const, 1, Op.memoryGrow, 0, Op.drop],
].map((code) => Uint8Array.from(code));

export function mutate(original: Uint8Array, seed: number): Uint8Array {
  let state = seed;
  const random: Random = (limit) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x45d9f3b);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x45d9f3b) >>> 8) % Math.max(limit, 1);
  };
  const level = random(10);
  if (level === 0) return changeBytes(original, random);

  const reader = new Reader(original, MAGIC.length + VERSION.length);
  let sections: { id: number; content: Uint8Array }[] = [];
  while (!reader.done) sections.push({ id: reader.byte(), content: reader.sized().rest() });
  if (level === 1) {
    sections = rearrange(sections, random);
  } else if (level < 5) {
    const section = pick(sections, random);
    section.content = changeBytes(section.content, random);
  } else {
    const code = sections.find(({ id }) => id === Section.code)!;
    code.content = changeCode(code.content, random);
  }
  const out = new Writer().copy(MAGIC).copy(VERSION);
  for (const { id, content } of sections) out.byte(id).unsigned(content.length).copy(content);
  return out.written();
}

function pick<T>(items: readonly T[], random: Random): T {
  return items[random(items.length)]!;
}

/** Deletes, truncates, or splices in a stretch from elsewhere. */
function rearrange<T>(items: readonly T[], random: Random): T[] {
  const [at, from, length] = [random(items.length), random(items.length), 1 + random(4)];
  const stretch = items.slice(from, from + length);
  switch (random(7) >> 1) {
    case 0:
      return items.toSpliced(at, length);
    case 1:
      return items.toSpliced(at, 0, ...stretch);
    case 2:
      return items.toSpliced(at, length, ...stretch);
    default:
      return items.slice(0, at);
  }
}

function changeBytes(bytes: Uint8Array, random: Random): Uint8Array {
  const at = random(bytes.length);
  switch (random(8)) {
    case 0:
      return Uint8Array.from(rearrange([...bytes], random));
    case 1:
      return Uint8Array.from([...bytes].toSpliced(at, 1, ...HUGE_NUMBER));
    case 2:
      return bytes.with(at, random(256));
    default:
      return bytes.with(at, bytes[at]! + pick(SMALL_CHANGES, random));
  }
}

function changeCode(section: Uint8Array, random: Random): Uint8Array {
  const reader = new Reader(section);
  const bodies = reader.vector(() => reader.sized().rest());
  const index = random(bodies.length);
  bodies[index] = (random(3) ? changeInstructions : changeBytes)(bodies[index]!, random);
  const out = new Writer();
  return out.vector(bodies, (body) => out.unsigned(body.length).copy(body)).written();
}

function changeInstructions(body: Uint8Array, random: Random): Uint8Array {
  const { instruction } = openBody(body);
  const out = new Writer().copy(body, 0, instruction.reader.position);
  let code: Uint8Array[] = [];
  while (!instruction.reader.done) {
    instruction.next();
    code.push(body.subarray(instruction.start, instruction.reader.position));
  }
  if (random(2)) code = rearrange(code, random);
  else code.splice(random(code.length), 0, pick(INTRUDERS, random));
  for (const bytes of code) out.copy(bytes);
  return out.written();
}
