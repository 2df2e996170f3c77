/**
 * A share link's fragment. Format 1 is `v1.` and then, in base64url, the gzip of the JSON
 * `{ files: { NAME: TEXT }, active: NAME, seed?: NUMBER }`.
 */
import { faultOfName } from "./file.ts";

export interface Shared {
  readonly files: Readonly<Record<string, string>>;
  readonly active: string;
  readonly seed?: number;
}

const PREFIX = "v1.";
const MAX_BYTES = 2 << 20;
const MAX_FILES = 100;
const DAMAGED = "This link is damaged, or was cut short on its way.";

export async function encodeLink(shared: Shared): Promise<string> {
  const json = new Blob([JSON.stringify(shared)]);
  if (json.size > MAX_BYTES || Object.keys(shared.files).length > MAX_FILES) {
    throw new Error("These files are too much for a link.");
  }
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream("gzip")),
  ).arrayBuffer();
  const base64 = btoa(
    Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""),
  );
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws an error whose message is meant for the visitor. */
export async function decodeLink(fragment: string): Promise<Shared> {
  if (!fragment.startsWith(PREFIX)) {
    throw new Error(
      /^v\d+\./.test(fragment) ? "This link was made by a newer playground." : DAMAGED,
    );
  }
  const shared = await unpack(fragment.slice(PREFIX.length)).catch(() => undefined);
  if (!isShared(shared)) throw new Error(DAMAGED);
  return shared;
}

async function unpack(text: string): Promise<unknown> {
  const packed = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
    byte.charCodeAt(0),
  );
  let length = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      length += chunk.length;
      if (length > MAX_BYTES) throw new RangeError("too large");
      controller.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")).pipeThrough(bounded),
  ).json();
}

function isShared(value: unknown): value is Shared {
  const { files, active, seed = 0 } = (value ?? {}) as Partial<Shared>;
  if (typeof files !== "object" || !files || typeof active !== "string") return false;
  const entries = Object.entries(files);
  const areSound = entries.every(([name, text]) => typeof text === "string" && !faultOfName(name));
  return (
    areSound &&
    entries.length <= MAX_FILES &&
    Object.hasOwn(files, active) &&
    Number.isSafeInteger(seed) &&
    seed >= 0
  );
}
