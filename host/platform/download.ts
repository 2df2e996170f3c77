/**
 * Fetches the package's files from a static host. The headers of such a host are often wrong and
 * beyond the user's control, so only a file's own bytes say what it is.
 */

const GZIP_MAGIC = [0x1f, 0x8b];
const WEB_PAGE = /^\s*<(!doctype|html)/i;
const WEB_PAGE_PROBE_BYTES = 256;

export async function download(address: URL, fetcher = fetch): Promise<ArrayBuffer> {
  return readContents(address, await request(address, fetcher));
}

/** Rejects, with the address and the cause, unless the host has the file. */
export async function request(address: URL, fetcher = fetch): Promise<Response> {
  const response = await fetcher(address).catch((error: Error) => {
    throw failure(address, error.message);
  });
  if (!response.ok) throw failure(address, `HTTP ${response.status}`);
  return response;
}

/**
 * A file may be stored as gzip. The browser has already unpacked it if the host has sent
 * `Content-Encoding: gzip`, and otherwise that is done here. `count` is told of each unpacked piece.
 */
export async function readContents(
  address: URL,
  response: Response,
  count?: (bytes: number) => void,
): Promise<ArrayBuffer> {
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      count?.(chunk.length);
      controller.enqueue(chunk);
    },
  });
  const contents = await unpack(response.body ?? new Blob().stream())
    .then((stream) => new Response(stream.pipeThrough(counter)).arrayBuffer())
    .catch((error: Error) => {
      throw failure(address, `it is damaged or was cut short (${error.message})`);
    });
  // Some hosts answer with their front page, and status 200, when a file is missing.
  if (WEB_PAGE.test(new TextDecoder().decode(contents.slice(0, WEB_PAGE_PROBE_BYTES)))) {
    throw failure(address, "the host has sent a web page in its place");
  }
  return contents;
}

/** What clang's package expects of `fetch`: it compiles only a response of this type. */
export function asWasmResponse(contents: ArrayBuffer): Response {
  return new Response(contents, { headers: { "content-type": "application/wasm" } });
}

type Bytes = ReadableStream<Uint8Array<ArrayBuffer>>;

async function unpack(stream: Bytes): Promise<Bytes> {
  const [probe, whole] = stream.tee();
  const reader = probe.getReader();
  const head: number[] = [];
  while (head.length < GZIP_MAGIC.length) {
    const { value } = await reader.read();
    if (!value) break;
    head.push(...value.subarray(0, GZIP_MAGIC.length));
  }
  // This settles only when the other branch has ended too.
  reader.cancel().catch(() => undefined);
  const isGzip = GZIP_MAGIC.every((byte, at) => head[at] === byte);
  return isGzip ? unpack(whole.pipeThrough(new DecompressionStream("gzip"))) : whole;
}

function failure(address: URL, cause: string): Error {
  return new Error(`cannot fetch ${address}: ${cause}`);
}
