// Reading the `#!` line of a script.

import { RegularFile } from "../fs/regular-file";
import { stringFromBytes } from "../lib/bytes";

const MAX_LINE = 256;
const UTF8_MARK = "\u00ef\u00bb\u00bf";
const MARK = "#!";

function isBlank(code: i32): bool {
  return code === 0x20 || code === 0x09 || code === 0x0d;
}

function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.substring(start, end);
}

/**
 * Returns a script's interpreter and, as on Linux, at most one argument. Returns null if the file
 * is not a script, and an empty array if the line names no usable interpreter.
 */
export function readInterpreterLine(file: RegularFile): string[] | null {
  const head = memory.data(MAX_LINE);
  const available = u32(min(file.size, i64(MAX_LINE)));
  file.readInto(head, 0, available);
  // Unlike Linux, we accept what Windows editors add: a byte-order mark and carriage returns.
  const start: u32 = stringFromBytes(head, min(available, 3)) === UTF8_MARK ? UTF8_MARK.length : 0;
  if (!stringFromBytes(head + start, min(available - start, u32(MARK.length))).startsWith(MARK))
    return null;

  const line = trim(
    stringFromBytes(head + start, available - start)
      .split("\n")[0]
      .split("\0")[0]
      .slice(MARK.length),
  );
  let end = 0;
  while (end < line.length && !isBlank(line.charCodeAt(end))) end++;
  // A name that fills the buffer may be truncated, and could then name the wrong program.
  if (end === MAX_LINE - MARK.length - start) return [];
  const words = [line.slice(0, end), trim(line.slice(end))];
  return words.filter((word: string): bool => word.length > 0);
}
