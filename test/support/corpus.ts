/**
 * A corpus is a folder of `NAME.cases` files: shell scripts, each with its results.
 *
 *     printf 'b\na\n' >list        What comes before the first case is run before each one.
 *     === sorts a file             The title may be left out.
 *     sort list; sort missing
 *     --- 2                        The status, if it is not 0.
 *     a                            Stdout. A last line of NO_NEWLINE takes back the final newline.
 *     b
 *     --- own stderr               Without such a line, stderr must be empty.
 *     sort: missing: No such file or directory
 *
 * After `--- stderr`, dash and the host's tools must print the same text. After `--- own stderr`, the
 * wording is forkbox's own, and they must only print something.
 *
 * A script starts in an empty directory of its own, as an ordinary user, with an empty stdin.
 */
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Machine } from "../../host/index.ts";

const EXTENSION = ".cases";
const NO_NEWLINE = "\\ no newline\n";
const RESULTS = /^---(?: (\d+))?\n/m;
const STDERR = /^--- (own )?stderr\n/m;

export const CORPUS_ENVIRONMENT = { LC_ALL: "C", TZ: "UTC" };

export interface Outcome {
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number;
}

export interface Case {
  readonly heading: string;
  readonly script: string;
  readonly expected: Outcome;
  readonly hasOwnWording: boolean;
}

export interface CaseFile {
  readonly name: string;
  readonly path: string;
  readonly setup: string;
  readonly cases: Case[];
}

export function readCorpus(directory: URL): CaseFile[] {
  return readdirSync(directory)
    .filter((file) => file.endsWith(EXTENSION))
    .sort()
    .map((file) => {
      const path = join(fileURLToPath(directory), file);
      const parts = readFileSync(path, "utf8").split(/^(?====(?: |$))/m);
      const setup = parts[0]?.startsWith("===") ? "" : (parts.shift() ?? "");
      return { name: basename(file, EXTENSION), path, setup, cases: parts.map(parseCase) };
    });
}

function parseCase(text: string): Case {
  const [beforeStderr = "", own, stderr = ""] = text.split(STDERR);
  const [source = "", status = "0", stdout = ""] = beforeStderr.split(RESULTS);
  const [heading = ""] = source.split("\n");
  return {
    heading,
    script: source.slice(heading.length + 1),
    expected: { stdout: parseOutput(stdout), stderr: parseOutput(stderr), status: Number(status) },
    hasOwnWording: own !== undefined,
  };
}

const parseOutput = (lines: string): string =>
  lines.endsWith(NO_NEWLINE) ? lines.slice(0, -NO_NEWLINE.length - 1) : lines;

const formatOutput = (text: string): string =>
  text === "" || text.endsWith("\n") ? text : `${text}\n${NO_NEWLINE}`;

export function formatCase({ heading, script, expected, hasOwnWording }: Case): string {
  const { stdout, stderr, status } = expected;
  const results = `---${status ? ` ${status}` : ""}\n${formatOutput(stdout)}`;
  const messages = stderr && `--- ${hasOwnWording ? "own " : ""}stderr\n${formatOutput(stderr)}`;
  return `${heading}\n${script}${results}${messages}`;
}

export function titleOf(file: CaseFile, { heading, script }: Case): string {
  return `${file.name}: ${heading.slice("=== ".length) || script.split("\n")[0]}`;
}

/** Declares a test of each case. They share a machine, which so loads each program once. */
export function testCorpus(directory: URL): void {
  let created: Promise<Machine> | undefined;
  let count = 0;
  for (const file of readCorpus(directory)) {
    for (const each of file.cases) {
      test(titleOf(file, each), async () => {
        created ??= Machine.create();
        const script = file.setup + each.script;
        expect(await runScript(await created, script, `/tmp/${count++}`)).toEqual(each.expected);
      });
    }
  }
}

async function runScript(machine: Machine, script: string, cwd: string): Promise<Outcome> {
  await machine.fs.mkdir(cwd);
  const { stdout, stderr, status } = await machine.run("/bin/sh", ["-c", script], {
    env: { ...CORPUS_ENVIRONMENT, HOME: cwd },
    cwd,
    timeoutSeconds: 20,
  });
  return { stdout, stderr, status };
}
