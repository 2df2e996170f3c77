/** Function names, for backtraces. The engine shows those of running frames in an error's stack. */
import type { Writer } from "./binary/writer.ts";

export const NAME_SECTION = "name";
export const FUNCTION_NAMES = 1;

const MAX_NAME_LENGTH = 200;
const TAG = "guest:";

/** A name is the guest's text: it must not be able to add lines or control a terminal. */
export function tidyName(name: string): string {
  return name.slice(0, MAX_NAME_LENGTH).replace(/\p{C}/gu, "?");
}

/** Each is tagged and encoded, so that it can be found in a stack of any engine's format. */
export function writeNames(out: Writer, names: ReadonlyMap<number, string>): Writer {
  const sorted = [...names].sort(([a], [b]) => a - b);
  return out.vector(sorted, ([index, name]) =>
    out.unsigned(index).name(TAG + encodeURIComponent(name)),
  );
}

/** The guest's functions in the stack of an error, the innermost first. */
export function namesInStack(stack: string): string[] {
  return Array.from(stack.matchAll(/guest:([^\s@\]]*)/g), ([, name]) => decodeURIComponent(name!));
}
