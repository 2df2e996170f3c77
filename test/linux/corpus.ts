import { writeFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import {
  type Case,
  CORPUS_ENVIRONMENT,
  formatCase,
  type Outcome,
  readCorpus,
  titleOf,
} from "../support/corpus.ts";
import { runOnLinux } from "./native.ts";

/** With FORKBOX_RECORD set, the host's results are written into the files instead. */
const { FORKBOX_RECORD } = process.env;

async function runWithDash(script: string): Promise<Outcome> {
  const variables = Object.entries(CORPUS_ENVIRONMENT).map(([name, value]) => `${name}=${value}`);
  const start = `umask 022; exec env -i PATH=/bin HOME="$PWD" ${variables.join(" ")} dash -c "$1"`;
  const { stdout, stderr, status } = await runOnLinux("dash", ["-c", start, "sh", script]);
  return { stdout, stderr: inOurStyle(stderr), status };
}

/** Our shell gives its name and the line in another form, and our tools have no --help. */
function inOurStyle(stderr: string): string {
  return stderr
    .replace(/^dash: (\d+): /gm, "/bin/sh: line $1: ")
    .replace(/^Try '\S+ --help' for more information\.\n/gm, "");
}

/** Declares a test of each case, which dash and the host's tools run. */
export function checkCorpus(directory: URL): void {
  for (const file of readCorpus(directory)) {
    const recorded: Case[] = [...file.cases];
    for (const [index, each] of file.cases.entries()) {
      test(titleOf(file, each), async () => {
        const outcome = await runWithDash(file.setup + each.script);
        // Any message stands for one that forkbox words in its own way.
        const stderr = each.hasOwnWording && outcome.stderr ? each.expected.stderr : outcome.stderr;
        if (FORKBOX_RECORD) recorded[index] = { ...each, expected: { ...outcome, stderr } };
        else expect({ ...outcome, stderr }).toEqual(each.expected);
      });
    }
    if (FORKBOX_RECORD) {
      afterAll(() => writeFileSync(file.path, file.setup + recorded.map(formatCase).join("")));
    }
  }
}
