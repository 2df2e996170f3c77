/**
 * A guest's names and arguments are any bytes but NUL. A byte that is not part of UTF-8 becomes a
 * lone surrogate from U+DC80 to U+DCFF, so that every name can be listed and then used.
 */

const ESCAPE_BASE = 0xdc00;
const ESCAPED = /([\udc80-\udcff])/u;
const LONGEST_CHARACTER = 4;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function encodeName(name: string): Uint8Array {
  if (!ESCAPED.test(name)) return encoder.encode(name);
  const parts = name
    .split(ESCAPED)
    .map((part, index) =>
      index % 2 ? [part.charCodeAt(0) - ESCAPE_BASE] : [...encoder.encode(part)],
    );
  return Uint8Array.from(parts.flat());
}

export function decodeName(bytes: Uint8Array): string {
  const whole = tryDecoding(bytes);
  if (whole !== undefined) return whole;
  let name = "";
  for (let at = 0; at < bytes.length; ) {
    // The leading ones of a character's first byte give its length.
    const length = Math.min(Math.max(1, Math.clz32(~(bytes[at]! << 24))), LONGEST_CHARACTER);
    const character = tryDecoding(bytes.subarray(at, at + length));
    name += character ?? String.fromCharCode(ESCAPE_BASE + bytes[at]!);
    at += character === undefined ? 1 : length;
  }
  return name;
}

function tryDecoding(bytes: Uint8Array): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
