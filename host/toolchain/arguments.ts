// Finds the paths in a gcc-style command line. Clang checks everything else.
import { ForkboxError } from "../errors.ts";

export type Role =
  | "input"
  | "output"
  | "forced header"
  | "header folder"
  | "library folder"
  | "library"
  | "macro"
  | "other";

/** A flag and its value. An input has no flag, and a plain switch no value. */
export interface Argument {
  readonly role: Role;
  readonly flag?: string;
  readonly value?: string;
}

/** The name under which the compiler sees the input `-`. */
export const STANDARD_INPUT = "<stdin>";

/** The flags that take a value, which is joined to the flag or is the next word. */
const VALUE_ROLES: Readonly<Record<string, Role>> = {
  "-o": "output",
  "-MF": "output",
  "-include": "forced header",
  "-imacros": "forced header",
  "-I": "header folder",
  "-iquote": "header folder",
  "-isystem": "header folder",
  "-idirafter": "header folder",
  "-L": "library folder",
  "-l": "library",
  "-D": "macro",
  "-U": "other",
  "-x": "other",
  "-z": "other",
  "-MT": "other",
  "-MQ": "other",
  "-mllvm": "other",
  "-Xclang": "other",
  "-Xlinker": "other",
};

export function parseArguments(words: readonly string[]): Argument[] {
  const rest = [...words];
  const parsed: Argument[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "-") word = STANDARD_INPUT;
    if (word === "--param") word = `--param=${rest.shift()}`;
    const known = Object.entries(VALUE_ROLES).find(([flag]) => word?.startsWith(flag));
    if (known) {
      const [flag, role] = known;
      const value = word.slice(flag.length) || rest.shift();
      if (!value) throw new ForkboxError("USAGE", `${flag} needs a value`);
      parsed.push({ role, flag, value });
    } else {
      parsed.push(
        word.startsWith("-") ? { role: "other", flag: word } : { role: "input", value: word },
      );
    }
  }
  return parsed;
}

export function valuesOf(args: readonly Argument[], role: Role): string[] {
  return args.flatMap((arg) => (arg.role === role && arg.value ? [arg.value] : []));
}
