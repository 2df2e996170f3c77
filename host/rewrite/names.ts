/** Function names, for backtraces. The engine shows those of running frames in an error's stack. */
import type { Writer } from "./binary/writer.ts";
import type { CodeIndex } from "./builder.ts";

export const NAME_SECTION = "name";
export const FUNCTION_NAMES = 1;

const MAX_NAME_LENGTH = 200;
const TAG = "guest:";

/**
 * A name comes from the guest, so this shortens it and replaces control characters, which could add
 * lines to a report or control a terminal.
 */
export function tidyName(name: string): string {
  return name.slice(0, MAX_NAME_LENGTH).replace(/\p{C}/gu, "?");
}

/**
 * Writes the function names. Each is URI-encoded and tagged with the module's first twin and the
 * function's position, so that it can be found in any engine's stack trace. Helpers and the stubs
 * of imports get no name.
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
  /** The first twin of the function's module, which tells the program and its libraries apart. */
  readonly firstTwin: number;
  /** The function's index in `CodeIndex.owners`. */
  readonly position: number;
  /** The offset of the running instruction in the rewritten module. Safari does not report it. */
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
