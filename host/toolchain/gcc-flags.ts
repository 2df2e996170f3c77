/** Makes clang's driver accept the command lines that gcc 12 accepts. */
import { ForkboxError } from "../errors.ts";
import type { Workspace } from "./llvm.ts";

/** Diagnostics that are errors in clang but only warnings in gcc. */
const TOLERATED = [
  "implicit-int",
  "implicit-function-declaration",
  "int-conversion",
  "incompatible-pointer-types",
  "incompatible-function-pointer-types",
  "return-mismatch",
  "register",
  "c++11-narrowing",
];

const DEFAULTS = [
  "-Qunused-arguments",
  "-Wno-unknown-warning-option",
  "-Wno-ignored-optimization-argument",
  "-Wno-deprecated-non-prototype",
  "-ferror-limit=0",
  // Clang would drop a loop that waits for a plain variable, and trap at a missing `return` in C++.
  "-fno-finite-loops",
  "-fno-strict-return",
];

/** Flags that are dropped silently, because they are meant for another processor or file format. */
const IGNORED =
  /^(-m(arch|tune|cpu|fpmath)=.*|-m(32|64)|-static(-.*)?|-s|-(no-)?pie|-f(no-)?(pie|PIE)|-fcf-protection(=.*)?|-flto(=.*)?|-fuse-ld=.*|-fdiagnostics-color(=.*)?|--param=.*)$/;
/** Flags that are dropped with a warning, because the user would miss their effect. */
const UNAVAILABLE = /^(-fsanitize=.*|-pg?|--coverage|-fprofile-arcs|-ftest-coverage)$/;
/** What the driver says of gcc's other -f and -m flags. */
const REFUSED = /error: (?:unknown argument:?|unsupported option) '(-[fm][^']*)'/g;

const REPLACEMENTS: ReadonlyMap<string, readonly string[]> = new Map([
  ["-Ofast", ["-O3", "-ffast-math"]],
  // Wasm has no common symbols.
  ["-fcommon", ["-Wl,--allow-multiple-definition"]],
  // The system's headers are not on the disk, where make would look for them.
  ["-M", ["-MM"]],
  ["-MD", ["-MMD"]],
]);

/** Returns the arguments for clang, and the warnings about those that are left out. */
export function fromGcc(words: readonly string[]): { args: string[]; warnings: string } {
  const isStrict = words.findLast((word) => /^-W(no-)?error$/.test(word)) === "-Werror";
  const kept = words.filter((word) => !IGNORED.test(word) && !UNAVAILABLE.test(word));
  return {
    args: [
      ...DEFAULTS,
      ...(isStrict ? [] : TOLERATED.map((name) => `-Wno-error=${name}`)),
      ...kept.flatMap((word) => REPLACEMENTS.get(word) ?? word),
    ],
    warnings: words
      .filter((word) => UNAVAILABLE.test(word))
      .map((word) => `cc: warning: ${word} is not available here, and is ignored\n`)
      .join(""),
  };
}

/** The driver's plan for a command, without the flags that only gcc knows. */
export async function planWithoutGccFlags(
  workspace: Workspace,
  command: readonly string[],
): Promise<string[][]> {
  const earlier = workspace.stderr;
  try {
    return await workspace.plan(command);
  } catch (error) {
    if (!(error instanceof ForkboxError)) throw error;
    const refused = Array.from(error.message.matchAll(REFUSED), ([, flag = ""]) => flag);
    const isRefused = (word: string) =>
      refused.some((flag) => word === flag || (flag.endsWith("=") && word.startsWith(flag)));
    if (!command.some(isRefused)) throw error;
    workspace.stderr = earlier;
    return planWithoutGccFlags(
      workspace,
      command.filter((word) => !isRefused(word)),
    );
  }
}
