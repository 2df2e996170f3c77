/**
 * Fetches the files of clang's package in the playground. scripts/build/web.ts substitutes this for
 * `fetch`.
 */
import { asWasmResponse, readContents, request } from "../../platform/download.ts";
import { type DownloadNews, openNewsChannel } from "./news.ts";

/** The total size of the compiler's files, unpacked. */
declare const COMPILER_BYTES: number;

const CACHE = "forkbox-compiler";
const NEWS_EVERY_BYTES = 1 << 20;

const channel = openNewsChannel();
const tell = (news: DownloadNews) => channel?.postMessage(news);
let doneBytes = 0;

/** The file at `address` is stored as gzip, because a static host may not compress it. */
export async function fetchCompilerFile(address: URL): Promise<Response> {
  try {
    if (doneBytes === 0) tell(0);
    const kept = await withCache((cache) => cache.match(address));
    const response = kept ?? (await request(address));
    const copy = kept ? undefined : response.clone();
    const contents = await readContents(address, response, count);
    // Cache the file only now that it is known to be complete.
    if (copy) await withCache((cache) => keep(cache, address, copy));
    return asWasmResponse(contents);
  } catch (error) {
    tell("failed");
    await withCache((cache) => cache.delete(address));
    throw error;
  }
}

/** Without HTTPS, with storage blocked or with little room, the files are fetched each time. */
async function withCache<T>(use: (cache: Cache) => Promise<T>): Promise<T | undefined> {
  try {
    return await use(await caches.open(CACHE));
  } catch {
    return undefined;
  }
}

function count(bytes: number): void {
  const isDue = (doneBytes % NEWS_EVERY_BYTES) + bytes >= NEWS_EVERY_BYTES;
  doneBytes += bytes;
  if (isDue || doneBytes >= COMPILER_BYTES) tell(doneBytes / COMPILER_BYTES);
}

/**
 * Caches a file, and deletes those of other compiler versions. A file's folder names its version.
 */
async function keep(cache: Cache, address: URL, response: Response): Promise<void> {
  const [folder, versions] = [new URL(".", address).href, new URL("..", address).href];
  for (const { url } of await cache.keys()) {
    if (url.startsWith(versions) && !url.startsWith(folder)) await cache.delete(url);
  }
  await cache.put(address, response);
}
