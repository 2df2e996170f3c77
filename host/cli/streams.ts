// This process's standard streams, as a machine takes them.
import type { Machine } from "../index.ts";
import { UserTerminal } from "./terminal.ts";
import { ignore, writeTo } from "./write.ts";

type OutputName = "stdout" | "stderr";

/** Returns the exit status. */
export async function runOnStandardStreams(
  machine: Machine,
  path: string,
  args: readonly string[],
): Promise<number> {
  const terminal = new UserTerminal();
  try {
    const child = await machine.spawn(path, args, {
      stdin: standardInput(terminal),
      stdout: standardOutput("stdout"),
      stderr: standardOutput("stderr"),
      pty: terminal.options(),
      onDeadlock: "end",
    });
    terminal.onResize((rows, columns) => void child.resize(rows, columns));
    return (await child.exited).status;
  } finally {
    terminal.restore();
  }
}

/** Leaves stdin untouched until the machine asks, so a program that does not read consumes nothing. */
function standardInput(terminal: UserTerminal) {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        terminal.takeKeyboard();
        chunks ??= process.stdin[Symbol.asyncIterator]();
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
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
  return print("stderr", `forkbox: ${text.replace(/[\p{Cc}\p{Surrogate}]/gu, "?")}\n`);
}
