import type { Tree } from "@yowasp/clang";
import { loadCompiler } from "#platform";
import { toBytes } from "../bytes.ts";
import { ForkboxError } from "../errors.ts";
import type { BinaryFiles, Files } from "./files.ts";

const MAX_OUTPUT = 32 << 20;

/**
 * A file system in memory on which LLVM's tools run one after another. The working directory is
 * the root, and /usr holds the toolchain's own headers and libraries.
 */
export class Workspace {
  /** What the tools have written to their standard output and error. */
  stdout = "";
  stderr = "";
  #tree: Tree = { tmp: {} };

  constructor(files: Files) {
    for (const [path, contents] of Object.entries(files)) insert(this.#tree, path, contents);
  }

  /** Every file, by its path from the root. */
  files(): BinaryFiles {
    return Object.fromEntries(flatten(this.#tree, ""));
  }

  /** A copy with more files, in which to try something. Nothing has been said in it yet. */
  branch(files: Files = {}): Workspace {
    return new Workspace({ ...this.files(), ...files });
  }

  /** Takes over the files and the standard output of a branch. */
  adopt(branch: Workspace): void {
    this.#tree = branch.#tree;
    this.stdout += branch.stdout;
  }

  /** Like `run`, but returns whether the tool has succeeded. */
  async attempt(command: readonly string[]): Promise<boolean> {
    try {
      await this.run(command);
      return true;
    } catch (error) {
      if (error instanceof ForkboxError) return false;
      throw error;
    }
  }

  /** Runs one tool, such as `ar` or `wasm-ld`. If it fails, the error is all that was said. */
  async run(command: readonly string[], stdin = ""): Promise<void> {
    const output = command.indexOf("-o") + 1;
    const path = command.includes("-emit-obj") && output > 0 ? command[output] : undefined;
    if (path === undefined || path === "-") return this.#spawn(command, stdin);

    // The tools' file system copies a whole file at each write, and an object holds every zero of
    // its arrays. By way of standard output, a large one takes a second and not minutes.
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    await this.#spawn(command.with(output, "-"), stdin, (bytes) => {
      if (bytes) chunks.push(bytes.slice());
    });
    insert(this.#tree, path, new Uint8Array(await new Blob(chunks).arrayBuffer()));
  }

  async #spawn(
    command: readonly string[],
    stdin: string,
    stdout?: (bytes: Uint8Array | null) => void,
  ): Promise<void> {
    const { runLLVM, Exit } = await loadCompiler();
    const collect = (stream: "stdout" | "stderr") => {
      const decoder = new TextDecoder();
      return (bytes: Uint8Array | null) => {
        if (this[stream].length > MAX_OUTPUT) throw new RangeError("it has printed too much");
        if (bytes) this[stream] += decoder.decode(bytes, { stream: true });
      };
    };
    let unread = toBytes(stdin);
    const read = (size: number) => {
      const bytes = unread.subarray(0, size);
      unread = unread.subarray(size);
      return bytes.length > 0 ? bytes : null;
    };
    try {
      const tree = await runLLVM([...command], this.#tree, {
        stdin: read,
        stdout: stdout ?? collect("stdout"),
        stderr: collect("stderr"),
        decodeASCII: false,
        // The default prints to standard output.
        fetchProgress: () => undefined,
      });
      this.#tree = tree ?? this.#tree;
    } catch (error) {
      // Deeply nested source can exhaust the engine's stack or the compiler's memory.
      const crashed = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
      if (crashed) this.stderr += `the compiler crashed: ${error.message}\n`;
      if (crashed || error instanceof Exit)
        throw new ForkboxError("COMPILE", this.stderr.trimEnd());
      throw error;
    }
  }

  /** Asks the compiler's driver, which cannot start programs here, what it would run. */
  async plan(driverCommand: readonly string[]): Promise<string[][]> {
    const earlier = this.stderr.length;
    await this.run([...driverCommand, "-###"]).catch((error: unknown) => {
      if (!(error instanceof ForkboxError)) throw error;
      throw new ForkboxError("COMPILE", driverDiagnostics(error.message).trimEnd());
    });
    const said = this.stderr.slice(earlier);
    this.stderr = this.stderr.slice(0, earlier) + driverDiagnostics(said);
    return said
      .split("\n")
      .filter((line) => line.startsWith(' "'))
      .map(parseCommand);
  }
}

const PLAN_LINE = /^(clang version|Target:|Thread model:|InstalledDir:|Build config:| ["(]).*\n?/gm;

function driverDiagnostics(said: string): string {
  return said.replace(PLAN_LINE, "");
}

/** Every word is quoted. The first is empty where the driver names its own executable. */
function parseCommand(line: string): string[] {
  const quoted = line.match(/"(?:[^"\\]|\\.)*"/g) ?? [];
  const words = quoted.map((word) => word.slice(1, -1).replace(/\\(.)/g, "$1"));
  return words[0] === "" ? words.slice(1) : words;
}

function isDirectory(entry: Tree[string]): entry is Tree {
  return typeof entry !== "string" && !(entry instanceof Uint8Array);
}

function insert(root: Tree, path: string, contents: string | Uint8Array): void {
  const names = path.split("/").filter((name) => name !== "" && name !== ".");
  let directory = root;
  for (const [depth, name] of names.entries()) {
    const existing = Object.hasOwn(directory, name) ? directory[name] : undefined;
    const isLast = depth === names.length - 1;
    const entry =
      existing && isDirectory(existing) ? existing : isLast ? contents : (existing ?? {});
    if (name === "__proto__" || isDirectory(entry) === isLast) {
      throw new ForkboxError("USAGE", `${path} cannot be the name of a file here`);
    }
    directory[name] = entry;
    if (isDirectory(entry)) directory = entry;
  }
}

function flatten(directory: Tree, prefix: string): [string, Uint8Array][] {
  return Object.entries(directory).flatMap(([name, entry]) =>
    isDirectory(entry) ? flatten(entry, `${prefix}${name}/`) : [[prefix + name, toBytes(entry)]],
  );
}
