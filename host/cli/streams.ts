// This process's standard streams, as a machine takes them.
import { isatty } from "node:tty";
import type { Streams } from "../machine/job.ts";
import { UserTerminal } from "./terminal.ts";
import { ignore, writeTo } from "./write.ts";

type OutputName = "stdout" | "stderr";

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;

export async function withStandardStreams<T>(use: (streams: Streams) => Promise<T>): Promise<T> {
  const terminal = new UserTerminal();
  try {
    return await use({
      stdin: standardInput(terminal),
      stdout: standardOutput("stdout"),
      stderr: standardOutput("stderr"),
      terminal: terminal.options(),
    });
  } finally {
    terminal.restore();
  }
}

/** Leaves stdin untouched until the machine asks, so a program that does not read consumes nothing. */
function standardInput(terminal: UserTerminal) {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  const stream = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        if (isatty(DESCRIPTORS.stdin)) terminal.takeKeyboard();
        chunks ??= process.stdin[Symbol.asyncIterator]();
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
    },
    { highWaterMark: 0 },
  );
  return { stream, terminal: isatty(DESCRIPTORS.stdin) };
}

function standardOutput(name: OutputName) {
  const stream = new WritableStream<Uint8Array>({
    write: (chunk) => writeTo(process[name], chunk),
  });
  return { stream, terminal: isatty(DESCRIPTORS[name]) };
}

/** Writes our own text. If the reader has gone, there is nobody left to tell. */
export async function print(name: OutputName, text: string): Promise<void> {
  if (text !== "") await writeTo(process[name], text).catch(ignore);
}
