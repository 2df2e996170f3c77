export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function toBytes(contents: string | Uint8Array): Uint8Array {
  return typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

export function hash(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [sum, at] = [bytes.length, 0];
  for (; at + 4 <= bytes.length; at += 4)
    sum = Math.imul(sum ^ (sum >>> 15), 0x2c1b_3c6d) ^ view.getInt32(at);
  for (; at < bytes.length; at++) sum = Math.imul(sum, 31) ^ bytes[at]!;
  return sum;
}

export function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}
