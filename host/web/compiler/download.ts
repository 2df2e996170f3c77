/** How clang's package fetches its files here: scripts/build/web.ts puts this in the place of `fetch`. */
import { DOWNLOAD_CHANNEL, type DownloadNews } from "./news.ts";

/** Of all its files, unpacked. */
declare const COMPILER_BYTES: number;

const CACHE = "forkbox-compiler";
const NEWS_EVERY_BYTES = 1 << 20;

const channel = new BroadcastChannel(DOWNLOAD_CHANNEL);
const tell = (news: DownloadNews) => channel.postMessage(news);
let doneBytes = 0;

/** The file at `address` is gzip, for a static host may not compress. */
export async function fetchCompilerFile(address: URL): Promise<Response> {
  // Without HTTPS, or with little room, it is fetched each time.
  const cache = await globalThis.caches?.open(CACHE).catch(() => undefined);
  try {
    if (doneBytes === 0) tell(0);
    const kept = await cache?.match(address);
    const response = kept ?? (await fetch(address));
    if (!response.ok) throw new Error(`cannot fetch ${address}: HTTP ${response.status}`);
    const copy = kept ? undefined : response.clone();
    const unpacked = response
      .body!.pipeThrough(new DecompressionStream("gzip"))
      .pipeThrough(counter());
    const bytes = await new Response(unpacked).arrayBuffer();
    // Only now is it known to be whole.
    if (cache && copy) await keep(cache, address, copy).catch(() => undefined);
    return new Response(bytes, { headers: { "content-type": "application/wasm" } });
  } catch (error) {
    tell("failed");
    await cache?.delete(address);
    throw error;
  }
}

function counter(): TransformStream<Uint8Array, Uint8Array> {
  return new TransformStream({
    transform(chunk, controller) {
      const isDue = (doneBytes % NEWS_EVERY_BYTES) + chunk.length >= NEWS_EVERY_BYTES;
      doneBytes += chunk.length;
      if (isDue || doneBytes >= COMPILER_BYTES) tell(doneBytes / COMPILER_BYTES);
      controller.enqueue(chunk);
    },
  });
}

/** The folder of a file names the compiler's version. Other versions go. */
async function keep(cache: Cache, address: URL, response: Response): Promise<void> {
  const [folder, versions] = [new URL(".", address).href, new URL("..", address).href];
  for (const { url } of await cache.keys()) {
    if (url.startsWith(versions) && !url.startsWith(folder)) await cache.delete(url);
  }
  await cache.put(address, response);
}
