/** The compiler is fetched in a Worker that the library starts, so its progress is broadcast. */
const CHANNEL = "forkbox-compiler";

/** The fraction that has been downloaded, from 0 to 1, or "failed". */
export type DownloadNews = number | "failed";

/** A browser that blocks the page's storage may refuse a channel too. No progress is shown then. */
export function openNewsChannel(): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel(CHANNEL);
  } catch {
    return undefined;
  }
}
