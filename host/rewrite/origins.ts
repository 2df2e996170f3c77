/**
 * Some passes edit a function before it is rewritten. An Origin records enough to map its
 * instructions and locals back to the original module. A position is a byte offset from the
 * function's first instruction.
 */

/** The bytes from `start` to `end` replace one instruction, which ran from `was` to `wasEnd`. */
export interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly was: number;
  readonly wasEnd: number;
}

/** The original `local` lives in the local `sharer` from position `start` to position `end`. */
export interface Sharing {
  readonly local: number;
  readonly sharer: number;
  readonly start: number;
  readonly end: number;
}

export class Origin {
  /** The locals and code as the module has them. */
  readonly body: Uint8Array;
  /** One list for each pass that has edited the function, the latest first. */
  readonly edits: (readonly Replacement[])[] = [];
  /** Set only if share-locals.ts has merged the function's locals. */
  sharings: readonly Sharing[] | undefined;

  constructor(body: Uint8Array) {
    this.body = body;
  }

  originalPosition(position: number): number {
    for (const replacements of this.edits) {
      const last = lastUpTo(replacements, position);
      if (last) position = position < last.end ? last.was : last.wasEnd + position - last.end;
    }
    return position;
  }
}

/** The last item that starts at or before `position`. They must be in order. */
export function lastUpTo<Item extends { readonly start: number }>(
  items: readonly Item[],
  position: number,
): Item | undefined {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (items[middle]!.start <= position) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}
