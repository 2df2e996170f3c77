import type { Tree } from "@yowasp/clang";
import { loadCompiler } from "#platform";
import { toBytes } from "../bytes.ts";
import { ForkboxError } from "../errors.ts";
import { explainCrash } from "./crash.ts";
import { withDirectOutput } from "./direct-output.ts";
import { type BinaryFiles, type Files, toText } from "./files.ts";
import { SparseBuffer } from "./zeros.ts";

// Bounds on a tool's output, which is kept in the host's memory, outside the compiler's own limit.
const MAX_PRINTED = 32 << 20;
const MAX_FILE = 128 << 20;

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
    for (const [path, contents] of Object.entries(files)) this.write(path, contents);
  }

  write(path: string, contents: string | Uint8Array): void {
    insert(this.#tree, path, contents);
  }

  /** Every file, by its path from the root. */
  files(): BinaryFiles {
    return Object.fromEntries(flatten(this.#tree, ""));
  }

  /**
   * Returns a copy with more files, in which to try something. Its `stdout` and `stderr` start
   * empty.
   */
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

  /**
   * Runs one tool, such as `ar` or `wasm-ld`. If it fails, throws a COMPILE error with all of
   * `stderr`.
   */
  async run(command: readonly string[], stdin = ""): Promise<void> {
    const output = command.lastIndexOf("-o") + 1;
    const path = output > 0 && canWriteToStdout(command) ? command[output] : undefined;
    if (path === undefined || path === "-") return this.#spawn(command, stdin);

    // The tools' file system copies a whole file at each write. Collecting a large output file from
    // standard output instead takes a second rather than minutes.
    const written = new SparseBuffer(MAX_FILE);
    await this.#spawn(command.with(output, "-"), stdin, written);
    this.write(path, written.bytes());
  }

  async #spawn(command: readonly string[], stdin: string, output?: SparseBuffer): Promise<void> {
    const { runLLVM, Exit } = await loadCompiler();
    const [stdout, stderr] = [
      output ?? new SparseBuffer(MAX_PRINTED),
      new SparseBuffer(MAX_PRINTED),
    ];
    let unread = toBytes(stdin);
    const read = (size: number) => {
      const bytes = unread.subarray(0, size);
      unread = unread.subarray(size);
      return bytes.length > 0 ? bytes : null;
    };
    const start = () =>
      runLLVM([...command], this.#tree, {
        stdin: read,
        stdout: (bytes) => bytes && stdout.append(bytes),
        stderr: (bytes) => bytes && stderr.append(bytes),
        decodeASCII: false,
      });
    // Without a command, `runLLVM` only loads the tools, so a failure here is not a compile error.
    // The default for `fetchProgress` would print to standard output.
    await runLLVM(undefined, {}, { fetchProgress: () => undefined });
    const collect = () => {
      if (!output) this.stdout += toText(stdout.bytes());
      this.stderr += toText(stderr.bytes());
    };
    try {
      this.#tree = (await withDirectOutput(stdout, stderr, start)) ?? this.#tree;
      collect();
    } catch (error) {
      collect();
      const said = error instanceof Exit ? this.stderr : explainCrash(error, this.stderr);
      if (said === undefined) throw error;
      this.stderr = said;
      throw new ForkboxError("COMPILE", said.trimEnd());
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

/**
 * With one of these options, the linker prints to standard output or derives a file's name from its
 * output's. Its output then cannot be sent to standard output.
 */
const TALKATIVE_LINKER = /^(-[MtvVy]$|--?(print|trace|verbose|version|help|why|Map|dependency))/;

function canWriteToStdout(command: readonly string[]): boolean {
  if (command[0] === "wasm-ld") return !command.some((word) => TALKATIVE_LINKER.test(word));
  return command[1] === "-cc1" && command.some((word) => /^-(emit-obj|emit-llvm|S|E)$/.test(word));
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
