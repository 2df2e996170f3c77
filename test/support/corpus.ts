/**
 * A corpus is a folder of `NAME.cases` files: shell scripts, each with its results.
 *
 *     printf 'b\na\n' >list        What comes before the first case is run before each one.
 *     === sorts a file             The title may be left out.
 *     sort list; sort missing
 *     --- 2 stderr                 The status if it is not 0, and whether stderr has any text.
 *     a                            Stdout. A last line of NO_NEWLINE takes back the final newline.
 *     b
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
const CASE = /^(===.*)\n([\s\S]*?)(?:^---(?: (\d+))?( stderr)?\n([\s\S]*))?(?![\s\S])/m;

export const CORPUS_ENVIRONMENT = { LC_ALL: "C", TZ: "UTC" };

export interface Outcome {
  readonly stdout: string;
  readonly status: number;
  readonly complains: boolean;
}

export interface Case {
  readonly heading: string;
  readonly script: string;
  readonly expected: Outcome;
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
  const [, heading = "", script = "", status = "0", stderr, lines = ""] = CASE.exec(text) ?? [];
  const stdout = lines.endsWith(NO_NEWLINE) ? lines.slice(0, -NO_NEWLINE.length - 1) : lines;
  return { heading, script, expected: { stdout, status: Number(status), complains: !!stderr } };
}

export function formatCase({ heading, script, expected }: Case): string {
  const { stdout, status, complains } = expected;
  const ending = stdout === "" || stdout.endsWith("\n") ? "" : `\n${NO_NEWLINE}`;
  const summary = `---${status ? ` ${status}` : ""}${complains ? " stderr" : ""}`;
  return `${heading}\n${script}${summary}\n${stdout}${ending}`;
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
        const { stderr, ...outcome } = await runScript(await created, script, `/tmp/${count++}`);
        expect(outcome, stderr).toEqual(each.expected);
      });
    }
  }
}

async function runScript(machine: Machine, script: string, cwd: string) {
  await machine.fs.mkdir(cwd);
  const { stdout, stderr, status } = await machine.run("/bin/sh", ["-c", script], {
    env: { ...CORPUS_ENVIRONMENT, HOME: cwd },
    cwd,
    timeoutSeconds: 20,
  });
  return { stdout, status, complains: !!stderr, stderr };
}
