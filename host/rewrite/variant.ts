/**
 * A module can be rewritten in several ways. Every variant has all the sites of the fast one, with the
 * same numbers and the same saved words, and may add sites of its own. So a stopped process can go on
 * in another variant with its frames as they are, unless one of them is at such an added site.
 */
import { openBody } from "./binary/module.ts";
import { Reader } from "./binary/reader.ts";
import type { Prepared } from "./prepare.ts";

export interface Variant {
  /** Offsets in the original module. A site is added before each instruction that starts at one. */
  readonly stops: ReadonlySet<number>;
}

export const FAST: Variant = { stops: new Set() };

/**
 * Returns the offset of a function's first instruction in the original module, or undefined for a
 * generated function.
 */
export function codeOffsetOf({ source, module }: Prepared, index: number): number | undefined {
  const body = module.origins[index]?.body;
  if (!body) return undefined;
  const reader = new Reader(body);
  // The declarations of its locals come first.
  reader.vector(() => [reader.unsigned(), reader.byte()]);
  return body.byteOffset - source.byteOffset + reader.position;
}

/**
 * Returns the positions of the variant's stops in each function's code, as edited by the passes.
 */
export function findStops(prepared: Prepared, { stops }: Variant): Map<number, Set<number>> {
  const byFunction = new Map<number, Set<number>>();
  if (stops.size === 0) return byFunction;
  const { origins, bodies } = prepared.module;
  for (const [index, origin] of origins.entries()) {
    if (!origin) continue;
    const start = codeOffsetOf(prepared, index)!;
    const { instruction } = openBody(bodies[index]!);
    const codeStart = instruction.reader.position;
    const positions = new Set<number>();
    // An edit may have put several instructions in the place of one.
    for (let previous = -1; !instruction.reader.done; ) {
      instruction.next();
      const original = origin.originalPosition(instruction.start - codeStart);
      if (original !== previous && stops.has(start + original))
        positions.add(instruction.start - codeStart);
      previous = original;
    }
    if (positions.size > 0) byFunction.set(index, positions);
  }
  return byFunction;
}
