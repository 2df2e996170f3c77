import { byId } from "../dom.ts";
import { type DownloadNews, openNewsChannel } from "./news.ts";

/** Shows the bar while the compiler loads for this page, whether Run or `cc` in the shell wants it. */
export class DownloadBar {
  readonly #channel = openNewsChannel();
  #isWatching = false;

  constructor() {
    this.#channel?.addEventListener("message", ({ data }: MessageEvent<DownloadNews>) => {
      byId("download").hidden = !this.#isWatching || data === "failed" || data >= 1;
      if (data !== "failed") byId<HTMLProgressElement>("progress").value = data;
    });
  }

  /** Other tabs use the same channel, so the bar is shown only while this tab is at work. */
  watch(isWatching: boolean): void {
    this.#isWatching = isWatching;
    if (!isWatching) byId("download").hidden = true;
  }
}
