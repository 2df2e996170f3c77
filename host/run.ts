import type { Exit } from "./machine/job.ts";
import { type Command, HOME_DIRECTORY, Machine, type MachineOptions } from "./machine/machine.ts";
import { compile } from "./toolchain/compile.ts";

export interface RunOptions
  extends MachineOptions,
    Pick<Command, "args" | "env" | "cwd" | "timeoutSeconds"> {
  readonly stdin?: string | Uint8Array;
  /** By path. A relative one starts at the home directory. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
}

export interface RunResult extends Exit {
  readonly stdout: string;
  readonly stderr: string;
}

const PROGRAM_PATH = `${HOME_DIRECTORY}/program`;

/** Runs a wasm module, or C source, in a new machine. */
export async function run(
  program: Uint8Array | string,
  options: RunOptions = {},
): Promise<RunResult> {
  const wasm = typeof program === "string" ? (await compile(program)).wasm : program;
  const machine = await Machine.create(options);
  for (const [path, content] of Object.entries(options.files ?? {})) {
    machine.writeFile(path, toBytes(content));
  }
  machine.writeFile(PROGRAM_PATH, wasm, 0o755);

  const [stdout, stderr] = [new Capture(), new Capture()];
  const stdin = { stream: streamOf(toBytes(options.stdin ?? "")) };
  const exit = await machine.run({ ...options, path: PROGRAM_PATH, stdin, stdout, stderr });
  return { stdout: stdout.text(), stderr: stderr.text(), ...exit };
}

function toBytes(content: string | Uint8Array): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

function streamOf(bytes: Uint8Array): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
}

class Capture {
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  #text = "";
  readonly stream = new WritableStream<Uint8Array>({
    write: (chunk) => {
      this.#text += this.#decoder.decode(chunk, { stream: true });
    },
  });

  text(): string {
    return this.#text + this.#decoder.decode();
  }
}
