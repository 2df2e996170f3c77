/** Function names, for backtraces. The engine shows those of running frames in an error's stack. */
import type { Writer } from "./binary/writer.ts";
import type { CodeIndex } from "./builder.ts";

export const NAME_SECTION = "name";
export const FUNCTION_NAMES = 1;

const MAX_NAME_LENGTH = 200;
const TAG = "guest:";

/** A name is the guest's text: it must not be able to add lines or control a terminal. */
export function tidyName(name: string): string {
  return name.slice(0, MAX_NAME_LENGTH).replace(/\p{C}/gu, "?");
}

/**
 * Each is tagged with the module's first twin and encoded, so that it can be found in a stack of any
 * engine's format. Helpers and the stubs of imports get none.
 */
export function writeNames(
  out: Writer,
  { firstTwin, names, importNames, imports, owners }: CodeIndex,
): Writer {
  const named = [...owners.entries()].filter(([, owner]) => owner >= importNames.length);
  return out.vector(named, ([position, owner]) => {
    const name = encodeURIComponent(names.get(owner) ?? "");
    out.unsigned(imports + position).name(`${TAG}${firstTwin}:${position}:${name}`);
  });
}

/** A function that was running when an error was thrown. */
export interface RunningFrame {
  /** Tells the program and its libraries apart. */
  readonly firstTwin: number;
  /** Its place among the `owners` of the module's index. */
  readonly position: number;
  /** Of the instruction in the rewritten module. Safari does not say. */
  readonly offset: number | undefined;
}

/** The guest's functions in the stack of an error, the innermost first. */
export function framesInStack(stack: string): RunningFrame[] {
  return Array.from(
    stack.matchAll(/guest:(\d+):(\d+):\S*?(?:[ @].*\]:(0x[\da-f]+)|$|[\]@ ])/gm),
    ([, firstTwin, position, offset]) => ({
      firstTwin: Number(firstTwin),
      position: Number(position),
      offset: offset === undefined ? undefined : Number(offset),
    }),
  );
}
