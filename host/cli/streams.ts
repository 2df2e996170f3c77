// This process's standard streams, as a machine takes them.
import { isatty } from "node:tty";
import type { Streams } from "../machine/job.ts";

type OutputName = "stdout" | "stderr";

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;

export function withStandardStreams<T>(use: (streams: Streams) => Promise<T>): Promise<T> {
  return use({
    stdin: standardInput(),
    stdout: standardOutput("stdout"),
    stderr: standardOutput("stderr"),
  });
}

/** Leaves stdin untouched until a guest reads, so a program that does not read consumes nothing. */
function standardInput() {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  const stream = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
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
  const stream = new WritableStream<Uint8Array>({ write: (chunk) => write(name, chunk) });
  return { stream, terminal: isatty(DESCRIPTORS[name]) };
}

/** Writes our own text. If the reader has gone, there is nobody left to tell. */
export async function print(name: OutputName, text: string): Promise<void> {
  if (text !== "") await write(name, text).catch(ignore);
}

/** Settles once the system has taken the data, which is what holds a fast writer back. */
function write(name: OutputName, data: string | Uint8Array): Promise<void> {
  const output = process[name];
  // The callback reports a failure. The event that repeats it would end the process.
  if (!output.listeners("error").includes(ignore)) output.on("error", ignore);
  return new Promise((resolve, reject) => {
    output.write(data, (error) => (error ? reject(error) : resolve()));
  });
}

function ignore(): void {}
