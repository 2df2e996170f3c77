/** Formats a guest's bytes and numbers as text that is safe to print on a terminal. */

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  '"': '\\"',
  "\\": "\\\\",
};
const [SPACE, DELETE] = [0x20, 0x7f];

export const hex = (word: number): string => `0x${(word >>> 0).toString(16)}`;

export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Surrogate}]/gu, "?");

/** Quotes up to `most` bytes as a C string, followed by dots if there were more. */
export function quote(bytes: Uint8Array, most: number): string {
  let text = "";
  for (const byte of bytes.subarray(0, most)) {
    const character = String.fromCharCode(byte);
    const isPlain = byte >= SPACE && byte < DELETE;
    text += ESCAPES[character] ?? (isPlain ? character : `\\${byte.toString(8).padStart(3, "0")}`);
  }
  return `"${text}"${bytes.length > most ? "..." : ""}`;
}
