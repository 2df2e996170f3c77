import type { Exploration, Outcome } from "../index.ts";
import { formatStack } from "../inspect/backtrace.ts";
import { printable } from "../inspect/text.ts";
import type { MachineOptions } from "./options.ts";
import { createMachine, install, loadProgram } from "./setup.ts";
import { loadStorage } from "./storage/storage.ts";
import { inputForSearch, print } from "./streams.ts";

export interface ExploreOptions extends MachineOptions {
  json?: boolean;
}

const CLEAR_LINE = "\r\x1b[K";
/** The interval between progress lines when stderr is not a terminal, and so cannot be redrawn. */
const QUIET_PROGRESS_MS = 2000;

/** `forkbox explore`. Unlike `run`, it saves no files afterwards. */
export async function explore(
  program: string,
  args: string[],
  options: ExploreOptions,
): Promise<void> {
  const wasm = await loadProgram(program, Infinity);
  const machine = await createMachine({ ...options, seed: options.seed ?? 0 });
  await loadStorage(machine.fs, options);
  const path = await install(machine, program, wasm);
  const search = machine.explore(path, args, {
    stdin: inputForSearch(),
    pty: Boolean(process.stdout.isTTY),
    timeoutSeconds: options.timeout,
    onProgress: progressPrinter(),
  });
  const result = await search.finally(() =>
    print("stderr", process.stderr.isTTY ? CLEAR_LINE : ""),
  );
  await print("stdout", options.json ? `${JSON.stringify(result)}\n` : describe(result));
}

const count = (number: number, noun: string): string =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

function progressPrinter(): (progress: { runs: number; outcomes: number }) => void {
  let last = performance.now();
  return ({ runs, outcomes }) => {
    const text = `forkbox: ${count(outcomes, "outcome")} in ${count(runs, "run")} so far`;
    if (process.stderr.isTTY) return void print("stderr", CLEAR_LINE + text);
    if (performance.now() - last < QUIET_PROGRESS_MS) return;
    last = performance.now();
    void print("stderr", `${text}\n`);
  };
}

function describe({ complete, runs, outcomes, reason }: Exploration): string {
  const verdict = complete ? "The search is complete." : `There may be others: ${reason}.`;
  const summary = `${count(outcomes.length, "outcome")} in ${count(runs, "run")}. ${verdict}\n`;
  return outcomes.map(describeOutcome).join("") + summary;
}

function describeOutcome(
  { stdout, status, schedule, deadlock = [] }: Outcome,
  index: number,
): string {
  const lines = stdout === "" ? [] : stdout.replace(/\n$/, "").split("\n");
  return [
    `${index + 1}. status ${status}${deadlock.length > 0 ? ", deadlock" : ""} (--schedule ${schedule})`,
    ...lines.map((line) => `   | ${line.split("\t").map(printable).join("\t")}`),
    ...deadlock.map(({ text, stack }) => `   ${text}\n${formatStack(stack, "     ")}`.trimEnd()),
    "\n",
  ].join("\n");
}
