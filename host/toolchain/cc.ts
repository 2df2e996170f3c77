/** The command `cc`, on the host's disk or on a machine's. */
import { ForkboxError } from "../errors.ts";
import { type Argument, parseArguments, STANDARD_INPUT, valuesOf } from "./arguments.ts";
import { type Backend, clang } from "./clang.ts";
import { baseName, type Disk, folderOf, pathWithin } from "./disk.ts";
import { isBinary } from "./encoding.ts";
import { links, SYSROOT } from "./flags.ts";
import { gatherInputs } from "./inputs.ts";

export interface Output {
  readonly path: string;
  readonly contents: Uint8Array;
  readonly isExecutable: boolean;
}

export interface Compilation {
  /** The files to write. `cc` does not write them itself. */
  readonly outputs: readonly Output[];
  readonly stdout: string;
  readonly warnings: string;
}

/** Flags that need no input. */
const QUESTIONS = ["--version", "-dumpversion", "-dumpmachine"];

export async function cc(
  disk: Disk,
  words: readonly string[],
  backend: Backend,
): Promise<Compilation> {
  const args = parseArguments(words);
  const absolute = (path: string) => disk.resolve(disk.directory, path);
  const sources = valuesOf(args, "input");
  if (sources.length === 0 && !hasFlag(args, ...QUESTIONS))
    throw new ForkboxError("USAGE", "no input files");
  const outputs = valuesOf(args, "output");
  const written = new Set(outputs.map(absolute));
  const overwritten = sources.find((path) => written.has(absolute(path)) && path !== "/dev/null");
  if (overwritten) throw new ForkboxError("USAGE", `${overwritten} is both input and output`);
  const language = languageOfStandardInput(args);

  const inputs = await gatherInputs(disk, args);
  const folders = [...valuesOf(args, "header folder"), ...valuesOf(args, "library folder")];
  const mount = mountFor(disk.directory, [...inputs.keys(), ...folders.map(absolute)]);
  const translate = ({ role, value }: Argument) => {
    if (value === undefined) return undefined;
    if (role === "output" && value !== "-") {
      return outputFolder(outputs.indexOf(value)) + baseName(absolute(value));
    }
    const isPath = role === "input" || role.endsWith(" folder");
    const isFound = role === "forced header" && inputs.has(absolute(value));
    return isPath || isFound ? mount(absolute(value)) : value;
  };

  const translated = args
    .flatMap((arg) => [arg.flag, translate(arg)])
    .filter((word) => word !== undefined);
  const result = await clang(
    [...language, ...translated, ...dependencyTarget(args)],
    Object.fromEntries(
      Array.from(inputs, ([path, bytes]) => [mount(path).replace(/^\//, ""), bytes]),
    ),
    backend,
  );

  const destination = (path: string) => {
    const named = outputs.find((_, index) => folderOf(path) === outputFolder(index));
    if (named === undefined) return path;
    const target = absolute(named);
    return baseName(path) === baseName(target) ? named : folderOf(target) + baseName(path);
  };
  return {
    ...result,
    outputs: Object.entries(result.outputs).map(([path, contents]) => ({
      path: destination(path),
      contents,
      isExecutable: links(words) && isBinary(contents),
    })),
  };
}

function hasFlag(args: readonly Argument[], ...flags: string[]): boolean {
  return args.some(({ flag = "" }) => flags.includes(flag));
}

/**
 * Returns the flags for the language of standard input. As with gcc, it needs `-x`, except with
 * `-E`.
 */
function languageOfStandardInput(args: readonly Argument[]): string[] {
  if (!valuesOf(args, "input").includes(STANDARD_INPUT) || hasFlag(args, "-x")) return [];
  if (hasFlag(args, "-E")) return ["-x", "c"];
  throw new ForkboxError("USAGE", "-E or -x is required when the input is standard input");
}

/**
 * The folder in which the compiler writes a named output, and any files that it puts beside that.
 */
function outputFolder(index: number): string {
  return `${SYSROOT}/output-${index}/`;
}

/** Makes a dependency file name the real output, not its stand-in. */
function dependencyTarget(args: readonly Argument[]): string[] {
  const output = args.find(({ flag }) => flag === "-o")?.value;
  return output && hasFlag(args, "-MD", "-MMD") && !hasFlag(args, "-MT", "-MQ")
    ? ["-MQ", output]
    : [];
}

/**
 * Chooses where absolute paths appear to the compiler, whose working directory is its root, so that
 * diagnostics name real files: by relative paths if all are under our own working directory, and
 * otherwise by absolute ones. The compiler keeps /usr for itself.
 */
function mountFor(directory: string, paths: readonly string[]): (path: string) => string {
  const local = (path: string) => pathWithin(directory, path) ?? path;
  const fits = (path: string) => !/^(\w:)?\/|^usr(\/|$)|^[-@]/.test(path);
  if (paths.map(local).every(fits)) return local;
  return (path) => path.replace(/^(\w):/, "/$1").replace(/^\/usr\b/, "/host/usr");
}
