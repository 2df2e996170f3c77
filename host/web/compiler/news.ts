/** The compiler is fetched in a Worker that the library starts, so its progress is broadcast. */
export const DOWNLOAD_CHANNEL = "forkbox-compiler";

/** From 0 to 1, or else how it has ended. */
export type DownloadNews = number | "failed";
