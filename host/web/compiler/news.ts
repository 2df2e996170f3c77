/** The compiler is fetched in a Worker that the library starts, so its progress is broadcast. */
const CHANNEL = "forkbox-compiler";

/** From 0 to 1, or else how it has ended. */
export type DownloadNews = number | "failed";

/** A browser that blocks the page's storage may refuse a channel too. No progress is shown then. */
export function openNewsChannel(): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel(CHANNEL);
  } catch {
    return undefined;
  }
}
