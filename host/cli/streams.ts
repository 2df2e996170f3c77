// This process's standard streams, as a machine takes them.
import { isatty } from "node:tty";
import type { Machine } from "../index.ts";
import { printable } from "../inspect/text.ts";
import type { MachineOptions } from "./options.ts";
import { UserTerminal } from "./terminal.ts";
import { ignore, writeTo } from "./write.ts";

type OutputName = "stdout" | "stderr";

/** Returns the exit status. */
export async function runOnStandardStreams(
  machine: Machine,
  path: string,
  args: readonly string[],
  { schedule, strace, signal }: MachineOptions & { signal?: AbortSignal },
): Promise<number> {
  const terminal = new UserTerminal();
  try {
    const child = await machine.spawn(path, args, {
      ...(schedule === undefined
        ? { stdin: standardInput(terminal), pty: terminal.options() }
        : { stdin: inputForSearch() }),
      stdout: standardOutput("stdout"),
      stderr: standardOutput("stderr"),
      onDeadlock: "end",
      strace,
      signal,
    });
    if (schedule === undefined)
      terminal.onResize((rows, columns) => void child.resize(rows, columns));
    return (await child.exited).status;
  } finally {
    terminal.restore();
  }
}

/** Nobody can type the same into thousands of runs, so a keyboard gives none. */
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

function standardOutput(name: OutputName) {
  return new WritableStream<Uint8Array>({
    write: (chunk) => writeTo(process[name], chunk),
  });
}

/** Writes our own text. If the reader has gone, there is nobody left to tell. */
export async function print(name: OutputName, text: string): Promise<void> {
  if (text !== "") await writeTo(process[name], text).catch(ignore);
}

/** One line. It may quote a guest's names, which must not reach the terminal as commands. */
export function warn(text: string): Promise<void> {
  return print("stderr", `forkbox: ${printable(text)}\n`);
}
