/**
 * The owner's side of a search: it enforces the time limit, reports progress and gathers the
 * outcomes.
 */
import { concatenate } from "../bytes.ts";
import { aborted } from "../errors.ts";
import type { Command } from "../protocol/messages.ts";
import type { Exploration, Outcome } from "../results.ts";
import type { Link } from "./link.ts";
import { type CommandOptions, checkLimit, USUAL_LIMITS } from "./options.ts";

export interface SearchOptions extends Pick<CommandOptions, "stdin" | "signal"> {
  /** When it runs out, the search ends with what it has found. The default is 10. */
  readonly timeoutSeconds?: number;
  readonly maxRuns?: number;
  /** A run that writes more is given up. The default is 8 MiB. */
  readonly maxOutputBytes?: number;
  /** Makes stdout a terminal, so that stdio writes each line as it ends. */
  readonly pty?: boolean;
  /** Called about ten times a second. */
  onProgress?(progress: { runs: number; outcomes: number }): void;
}

export const SEARCH_OPTIONS = [
  "stdin",
  "signal",
  "timeoutSeconds",
  "maxRuns",
  "maxOutputBytes",
  "pty",
  "onProgress",
];
export const USUAL_SEARCH_SECONDS = 10;
const PROGRESS_MS = 100;

export async function search(
  call: Link["call"],
  command: Command,
  options: SearchOptions,
): Promise<Exploration> {
  const { signal, stdin, onProgress } = options;
  const seconds = checkLimit("timeoutSeconds", options.timeoutSeconds ?? USUAL_SEARCH_SECONDS);
  const limits = {
    maxRuns: checkLimit("maxRuns", options.maxRuns ?? Infinity),
    maxOutputBytes: checkLimit(
      "maxOutputBytes",
      options.maxOutputBytes ?? USUAL_LIMITS.maxOutputBytes,
    ),
  };
  const outcomes: Outcome[] = [];
  const start = performance.now();
  await call("beginSearch", command, limits);

  for (let shown = start; ; ) {
    const { runs, found, hasRestarted, needsInput, isOver, shortfall } =
      await call("continueSearch");
    if (signal?.aborted) throw aborted(signal);
    // Every run needs the whole input. It is read only on demand, so that a program which reads
    // none does not wait for the stream to end.
    if (needsInput)
      return search(call, { ...command, input: await readAll(stdin as ReadableStream) }, options);
    if (hasRestarted) outcomes.length = 0;
    outcomes.push(...found);
    const now = performance.now();
    if (isOver || now - start > seconds * 1000) {
      const reason = isOver ? shortfall : `the time limit of ${seconds} s ran out`;
      return {
        complete: !reason,
        runs,
        outcomes: outcomes.sort(byOutput),
        ...(reason && { reason }),
      };
    }
    if (now - shown < PROGRESS_MS) continue;
    shown = now;
    onProgress?.({ runs, outcomes: outcomes.length });
  }
}

function byOutput(a: Outcome, b: Outcome): number {
  return a.stdout === b.stdout ? a.status - b.status : a.stdout < b.stdout ? -1 : 1;
}

async function readAll(stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read())
    chunks.push(next.value);
  reader.releaseLock();
  return concatenate(chunks);
}
