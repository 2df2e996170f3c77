import { toBytes } from "../bytes.ts";

/** File contents by slash-separated path. */
export type Files = Readonly<Record<string, string | Uint8Array>>;
export type BinaryFiles = Record<string, Uint8Array>;

const LENGTH_SIZE = 4;

export function toText(contents: string | Uint8Array): string {
  return typeof contents === "string" ? contents : new TextDecoder().decode(contents);
}

/** Joins files as length-prefixed paths and contents. Equal files give equal bytes. */
export function pack(files: Files): Uint8Array<ArrayBuffer> {
  const fields = Object.entries(files)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flat()
    .map(toBytes);
  const packed = new Uint8Array(fields.reduce((sum, { length }) => sum + LENGTH_SIZE + length, 0));
  const view = new DataView(packed.buffer);
  let offset = 0;
  for (const field of fields) {
    view.setUint32(offset, field.length, true);
    packed.set(field, offset + LENGTH_SIZE);
    offset += LENGTH_SIZE + field.length;
  }
  return packed;
}

export function unpack(packed: Uint8Array): BinaryFiles {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  let offset = 0;
  const nextField = () => {
    const start = offset + LENGTH_SIZE;
    offset = start + view.getUint32(offset, true);
    return new Uint8Array(packed.subarray(start, offset));
  };
  const files: BinaryFiles = {};
  while (offset < packed.length) files[toText(nextField())] = nextField();
  return files;
}
