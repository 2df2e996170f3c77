/** Source files as editors save them, turned into the UTF-8 with LF that clang expects. */

import { toBytes } from "../bytes.ts";
import { baseName } from "./disk.ts";
import { type Files, toText } from "./files.ts";

const [RETURN, NEWLINE] = [0x0d, 0x0a];
/** A wasm object, an archive, and LLVM's bitcode. */
const BINARY_MARKS = ["\0asm", "!<arch>\n", "BC\xc0\xde"];
const SOURCE_ENDING = /\.(c|cc|cpp|cxx|h|hh|hpp|hxx|inc|inl|def)$/i;
const INCLUDED = /#[ \t]*include(?:_next)?[ \t]*["<]([^"<>\n]+)/g;
const EMBEDDED = /#[ \t]*embed[ \t]*["<]([^"<>\n]+)/g;
/** How much of a file is looked at to recognise UTF-16. */
const SAMPLE_BYTES = 4096;
/** Where Windows-1252 differs from Latin-1. Some versions of Node's decoder confuse the two. */
const FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

export function isBinary(bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  return BINARY_MARKS.some((mark) => start.startsWith(mark));
}

export function decodeSource(bytes: Uint8Array): string {
  // Joined files have a byte-order mark each, and DOS ended a file with ^Z.
  const text = decode(bytes)
    .replace(/\r\n?/g, "\n")
    .replace(/^\ufeff+/gm, "");
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

/** Decodes the sources and headers among `files`. Objects, archives and data stay as they are. */
export function decodeSources(args: readonly string[], files: Files): Files {
  const texts = new Map<string, string>();
  for (const [path, contents] of Object.entries(files)) {
    const bytes = toBytes(contents);
    if (!isBinary(bytes)) texts.set(path, decodeSource(bytes));
  }
  const namesIn = (directive: RegExp) =>
    [...texts.values()].flatMap((text) =>
      Array.from(text.matchAll(directive), ([, name = ""]) => baseName(name)),
    );
  const named = new Set([...args.map(baseName), ...namesIn(INCLUDED)]);
  const embedded = new Set(namesIn(EMBEDDED));
  const isText = (name: string) =>
    !embedded.has(name) && (named.has(name) || SOURCE_ENDING.test(name));
  return { ...files, ...Object.fromEntries([...texts].filter(([path]) => isText(baseName(path)))) };
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return decodeByLine(bytes);
  }
}

/** Detects UTF-16 by its byte-order mark, or else by the zero byte in each ASCII character. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = (parity: number) => sample.filter((byte, at) => !byte && at % 2 === parity).length;
  const lead = zeros(1) - zeros(0);
  if (Math.abs(lead) * 16 <= sample.length) return undefined;
  return lead > 0 ? "utf-16le" : "utf-16be";
}

/** A line that is not UTF-8 is Windows-1252. A file that two editors have saved has both kinds. */
function decodeByLine(bytes: Uint8Array): string {
  const lines: string[] = [];
  let start = 0;
  for (let end = 1; end <= bytes.length; end++) {
    if (end < bytes.length && bytes[end - 1] !== NEWLINE && bytes[end - 1] !== RETURN) continue;
    const line = bytes.subarray(start, end);
    const text = toText(line);
    lines.push(text.includes("\ufffd") ? fromWindows1252(line) : text);
    start = end;
  }
  return lines.join("");
}

function fromWindows1252(bytes: Uint8Array): string {
  const units = new Uint16Array(bytes).map((byte) =>
    byte >= 0x80 && byte < 0xa0 ? FROM_0X80.charCodeAt(byte - 0x80) : byte,
  );
  return new TextDecoder("utf-16le").decode(units);
}
