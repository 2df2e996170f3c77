import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PROGRAMS_DIRECTORY = fileURLToPath(new URL("../programs", import.meta.url));
const LIBRARIES = "libraries";

/** A C program under test/programs/, whose README explains the directives. */
export interface Program {
  /** Such as `fork/nested`. */
  readonly name: string;
  readonly path: string;
  readonly source: string;
  readonly expected: { stdout: string; stderr: string; status: number };
  readonly options: { maxProcesses?: number; memoryMiB?: number; uid?: number };
  /** Built in order, as libNAME.so in the working directory. */
  readonly libraries: { name: string; path: string; flags: string[] }[];
  readonly flags: string[];
  readonly validOnLinux: boolean;
}

/** The headers that the programs share, by name. */
export function readHeaders(): Record<string, string> {
  const names = readdirSync(PROGRAMS_DIRECTORY).filter((file) => file.endsWith(".h"));
  return Object.fromEntries(
    names.map((name) => [name, readFileSync(join(PROGRAMS_DIRECTORY, name), "utf8")]),
  );
}

export function listPrograms(): Program[] {
  return readdirSync(PROGRAMS_DIRECTORY, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".c") && !file.startsWith(LIBRARIES))
    .sort()
    .map((file) => readProgram(file.slice(0, -".c".length)));
}

function describeLibrary(directive: string): Program["libraries"][number] {
  const [name = "", ...flags] = directive.split(" ");
  const path = join(PROGRAMS_DIRECTORY, LIBRARIES, `${name}.c`);
  return { name: `lib${name}.so`, path, flags: ["-shared", "-fPIC", ...flags] };
}

function readProgram(name: string): Program {
  const path = join(PROGRAMS_DIRECTORY, `${name}.c`);
  const source = readFileSync(path, "utf8");
  const stdout = readFileSync(join(PROGRAMS_DIRECTORY, `${name}.out`), "utf8");
  const expected = { stdout, stderr: "", status: 0 };
  const options: Program["options"] = {};
  const libraries: Program["libraries"] = [];
  const flags: string[] = [];
  let validOnLinux = true;

  for (const [line, directive, value] of source.matchAll(/^\/\/ @(\S+) *(.*)$/gm)) {
    if (!value) throw new Error(`${name}: a directive needs a value: ${line}`);
    if (directive === "status") expected.status = Number(value);
    else if (directive === "stderr") expected.stderr += `${value}\n`;
    else if (directive === "forkbox-only") validOnLinux = false;
    else if (directive === "maxProcesses") options.maxProcesses = Number(value);
    else if (directive === "memoryMiB") options.memoryMiB = Number(value);
    else if (directive === "uid") options.uid = Number(value);
    else if (directive === "flags") flags.push(...value.split(" "));
    else if (directive === "library") libraries.push(describeLibrary(value));
    else throw new Error(`${name}: unknown directive: ${line}`);
  }
  // On Linux every program runs as one unprivileged user.
  if (options.uid !== undefined) validOnLinux = false;
  return { name, path, source, expected, options, libraries, flags, validOnLinux };
}

/** Linux has no such reports. test/machine/crashes.test.ts checks them. */
export function withoutCrashReports<Result extends { stderr: string }>(result: Result): Result {
  const stderr = result.stderr.replace(/^forkbox: pid \d+ was killed .*\n( {4}at .*\n)*/gm, "");
  return { ...result, stderr };
}
