// A model of the line editor. It says what is read and what the user sees, not which bytes draw it.
import fc from "fast-check";
import { expect } from "vitest";
import { propertyRuns } from "../../support/seed.ts";

export const TYPIST = new URL("typist.c", import.meta.url);

const [END, REPRINT, KILL, QUOTE, WORD_ERASE, ERASE] = [
  "\x04",
  "\x12",
  "\x15",
  "\x16",
  "\x17",
  "\x7f",
];
const TAB_WIDTH = 8;

const anyKey = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(..."ab7_ -\t\x01é€😀") },
  { weight: 3, arbitrary: fc.constantFrom(ERASE, ERASE, WORD_ERASE, KILL) },
  { weight: 1, arbitrary: fc.constantFrom("\n", "\r", END, REPRINT) },
  {
    weight: 1,
    arbitrary: fc.constantFrom(..."a\x03\n\r", END, ERASE, QUOTE).map((key) => QUOTE + key),
  },
);

function predict(keys: string[]) {
  const reads: string[] = [];
  let line: string[] = [];
  /** What is on the screen before the line. */
  let shown = "";
  const visible = () => line.map(withCaret).join("");
  for (const key of keys) {
    if (key === ERASE) line.pop();
    else if (key === KILL) line = [];
    else if (key === WORD_ERASE) {
      while (line.length > 0 && !isInWord(line.at(-1))) line.pop();
      while (isInWord(line.at(-1))) line.pop();
    } else if (key === REPRINT) shown += `${visible()}^R\r\n`;
    else if (key === END || key === "\n" || key === "\r") {
      reads.push(line.join("") + (key === END ? "" : "\n"));
      shown += visible() + (key === END ? "" : "\r\n");
      line = [];
    } else line.push(key.startsWith(QUOTE) ? key.slice(1) : key);
  }
  return { reads, screen: render(shown + visible()) };
}

function isInWord(character: string | undefined): boolean {
  return character !== undefined && (/\w/.test(character) || character > ERASE);
}

function withCaret(character: string): string {
  const isControl = (character < " " && character !== "\t") || character === ERASE;
  return isControl ? `^${String.fromCharCode(character.charCodeAt(0) ^ 0x40)}` : character;
}

/** The rows of a screen that has been sent this text, and where its cursor is. */
function render(text: string) {
  const rows = text.split("\r\n").map((row) => {
    const cells: string[] = [];
    let column = 0;
    for (const character of row) {
      if (character === "\b") column--;
      else if (character === "\t") column += TAB_WIDTH - (column % TAB_WIDTH);
      else cells[column++] = character;
    }
    return {
      text: Array.from(cells, (cell) => cell ?? " ")
        .join("")
        .trimEnd(),
      column,
    };
  });
  return { rows: rows.map(({ text }) => text), cursor: rows.at(-1)?.column };
}

/** Checks a system on which `type` runs typist.c with these arguments, giving stdout. */
export function assertEditsLikeModel(type: (keys: string[]) => Promise<string>) {
  const property = fc.asyncProperty(
    fc.array(anyKey, { maxLength: 60, size: "max" }),
    async (keys) => {
      const lines = (await type([keys.join("")]))
        .split("\n")
        .map((hex) => Buffer.from(hex, "hex").toString());
      expect({ reads: lines.slice(0, -1), screen: render(lines.at(-1) ?? "") }).toEqual(
        predict(keys),
      );
    },
  );
  return fc.assert(property, propertyRuns(200));
}
