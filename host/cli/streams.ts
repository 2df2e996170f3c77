// This process's standard streams, as a machine takes them.
import { setImmediate, setTimeout } from "node:timers/promises";
import { isatty } from "node:tty";
import { DIRECT_OUTPUTS } from "../api/options.ts";
import type { LimitHit, Machine } from "../index.ts";
import { printable } from "../inspect/text.ts";
import { Stream } from "../protocol/messages.ts";
import type { MachineOptions } from "./options.ts";
import { neverBlockOnTerminals, Output } from "./output.ts";
import { UserTerminal } from "./terminal.ts";
import { ignore } from "./write.ts";

const LIMIT_FLAGS: Partial<Record<LimitHit["limit"], string>> = {
  memoryMiB: "--memory",
  maxProcesses: "--max-procs",
};
/** Under `--timeout`, how long a message of ours waits for its reader. */
const PATIENCE_MS = 500;

const outputs = { stdout: Output.standard("stdout"), stderr: Output.standard("stderr") };
/** Where our own text goes. */
let notices = outputs.stderr;
let isImpatient = false;

/** Must be called before a subcommand that runs a program writes anything. */
export function setUpStreams(options: MachineOptions): void {
  if (options.notices !== undefined) notices = Output.open(options.notices);
  isImpatient = options.timeout !== undefined;
  if (isImpatient) neverBlockOnTerminals();
}

/** Returns the exit status. */
export async function runOnStandardStreams(
  machine: Machine,
  path: string,
  args: readonly string[],
  { schedule, strace, signal }: MachineOptions & { signal?: AbortSignal },
): Promise<number> {
  const terminal = new UserTerminal();
  const { stdout, stderr } = outputs;
  const announcements: Promise<void>[] = [];
  machine.on("limit", (hit) => announcements.push(announce(hit)));
  try {
    const child = await machine.spawn(path, args, {
      ...(schedule === undefined
        ? { stdin: standardInput(terminal), pty: terminal.options() }
        : { stdin: inputForSearch() }),
      stdout: new WritableStream({ write: (chunk) => stdout.write(chunk) }),
      stderr: new WritableStream({ write: (chunk) => stderr.write(chunk) }),
      [DIRECT_OUTPUTS]: { [Stream.stdout]: stdout.direct, [Stream.stderr]: stderr.direct },
      onNotice: notices === stderr ? undefined : (text) => void notices.write(text),
      onDeadlock: "end",
      strace,
      signal,
    });
    if (schedule === undefined)
      terminal.onResize((rows, columns) => void child.resize(rows, columns));
    return (await child.exited).status;
  } finally {
    terminal.restore();
    await Promise.all(announcements);
  }
}

async function announce({ limit, message }: LimitHit): Promise<void> {
  // Let the guest's earlier output be written first.
  await setImmediate();
  await warn(LIMIT_FLAGS[limit] ? `${message} (${LIMIT_FLAGS[limit]})` : message);
}

/**
 * The input for a search. Typed input cannot be repeated for thousands of runs, so a terminal
 * counts as empty.
 */
export function inputForSearch(): string | ReadableStream<Uint8Array> {
  return isatty(0) ? "" : standardInput();
}

/** Leaves stdin untouched until the machine asks, so a program that does not read consumes nothing. */
function standardInput(terminal?: UserTerminal): ReadableStream<Uint8Array> {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        terminal?.takeKeyboard();
        chunks ??= process.stdin[Symbol.asyncIterator]();
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(terminal?.translateKeys(value) ?? value);
      },
    },
    { highWaterMark: 0 },
  );
}

/** Writes our own text. A failure is reported when the command ends. */
export async function print(name: keyof typeof outputs, text: string): Promise<void> {
  if (text === "") return;
  const written = (name === "stderr" ? notices : outputs.stdout).write(text).catch(ignore);
  await (isImpatient ? Promise.race([written, setTimeout(PATIENCE_MS)]) : written);
}

/** Prints one line. It may quote a guest's names, so control characters are replaced. */
export function warn(text: string): Promise<void> {
  return print("stderr", `forkbox: ${printable(text)}\n`);
}
