import { byId, html, pidLabel } from "../dom.ts";
import type { Call } from "../run/timeline.ts";
import { Log } from "./log.ts";

const MAX_ROWS = 500;

const log = new Log(byId("call-list"), ({ pid, thread, text, error }: Call) =>
  html(
    "li",
    {},
    pidLabel(pid),
    html(
      "span",
      { class: error ? "failed" : undefined },
      thread === pid ? ` ${text}` : ` (thread ${thread}) ${text}`,
    ),
  ),
);

/**
 * A call must contain every word of the filter, except that a word with a leading dash must be
 * absent.
 */
function matches(call: Call, words: readonly string[]): boolean {
  const has = (word: string) =>
    word.startsWith("pid:") ? word === `pid:${call.pid}` : call.text.toLowerCase().includes(word);
  return words.every((word) => (/^-\D/.test(word) ? !has(word.slice(1)) : has(word)));
}

export function showCalls(calls: readonly Call[]): void {
  const words = byId<HTMLInputElement>("filter").value.toLowerCase().match(/\S+/g) ?? [];
  log.show(calls.filter((call) => matches(call, words)).slice(-MAX_ROWS));
}
