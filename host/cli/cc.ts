import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { ForkboxError } from "../errors.ts";
import { clang } from "../toolchain/clang.ts";
import { SYSROOT } from "../toolchain/flags.ts";
import { type Argument, parseArguments, valuesOf } from "./cc-arguments.ts";
import { gatherInputs } from "./cc-inputs.ts";
import { isFile, writeOutput } from "./host-files.ts";
import { print } from "./streams.ts";

/** `forkbox cc` */
export async function cc(words: string[]): Promise<void> {
  for (const [path, contents] of await runCompiler(words)) writeOutput(path, contents);
}

/** Compiles the host's files and prints the warnings. Returns the outputs, unwritten, by path. */
export async function runCompiler(words: readonly string[]): Promise<Map<string, Uint8Array>> {
  const args = parseArguments(words);
  if (valuesOf(args, "input").length === 0) throw new ForkboxError("USAGE", "no input files");
  const inputs = gatherInputs(args);
  const outputs = valuesOf(args, "output");
  const overwritten = valuesOf(args, "input").find((input) =>
    outputs.some((output) => resolve(output) === resolve(input)),
  );
  if (overwritten) throw new ForkboxError("USAGE", `${overwritten} is both input and output`);

  const folders = [...valuesOf(args, "header folder"), ...valuesOf(args, "library folder")];
  const mount = mountFor([...inputs.keys(), ...folders]);
  const translate = ({ role, value }: Argument) => {
    if (value === undefined) return undefined;
    if (role === "output" && value !== "-") {
      return `${outputFolder(outputs.indexOf(value))}/${basename(value)}`;
    }
    const isPath = role === "input" || role.endsWith(" folder");
    return isPath || (role === "forced header" && isFile(value)) ? mount(value) : value;
  };

  const result = await clang(
    [...args.flatMap((arg) => [arg.flag, translate(arg)]), ...dependencyTarget(args)].filter(
      (word) => word !== undefined,
    ),
    Object.fromEntries(
      Array.from(inputs, ([path, bytes]) => [mount(path).replace(/^\//, ""), bytes]),
    ),
  );
  await print("stderr", result.warnings);
  await print("stdout", result.stdout);

  const destination = (path: string) => {
    const named = outputs.find((_, index) => dirname(path) === outputFolder(index));
    return named === undefined ? path : join(dirname(named), basename(path));
  };
  return new Map(Object.entries(result.outputs).map(([path, bytes]) => [destination(path), bytes]));
}

/** Stands in for the folder of a named output, and so also catches what is written beside it. */
function outputFolder(index: number): string {
  return `${SYSROOT}/output-${index}`;
}

/** Makes a dependency file name the real output, not its stand-in. */
function dependencyTarget(args: readonly Argument[]): string[] {
  const find = (...flags: string[]) => args.find(({ flag = "" }) => flags.includes(flag));
  const output = find("-o")?.value;
  return output && find("-MD", "-MMD") && !find("-MT", "-MQ") ? ["-MQ", output] : [];
}

/**
 * Chooses where host paths appear to the compiler, whose working directory is its root, so that
 * diagnostics name real files: by relative paths if all are under our own working directory, and
 * otherwise by absolute ones. The compiler keeps /usr for itself.
 */
function mountFor(paths: readonly string[]): (path: string) => string {
  const slashed = (path: string) => path.replaceAll(sep, "/");
  const local = (path: string) => slashed(relative(".", path)) || ".";
  const fits = (path: string) => !isAbsolute(path) && !/^(\.\.|usr)(\/|$)|^[-@]/.test(path);
  if (paths.map(local).every(fits)) return local;
  return (path) =>
    slashed(resolve(path))
      .replace(/^(\w):/, "/$1")
      .replace(/^\/usr\b/, "/host/usr");
}
