// Usage: npm test [-- ARGS…]. Runs vitest with ARGS, after getting the programs that the tests need.
import { spawnSync } from "node:child_process";
import { relative, sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { parseCLI } from "vitest/node";
import { adviceFor, provide } from "./test/install.ts";
import { needsOf } from "./test/needs.ts";

const VITEST = "node_modules/vitest/vitest.mjs";
const args = process.argv.slice(2);
const isCi = !["", "0", "false"].includes(process.env.CI ?? "");

/** Empty if vitest cannot make sense of the arguments. It says why when it is run. */
function chosenFiles(): string[] {
  const list = [VITEST, "list", "--filesOnly", ...args];
  const { stdout, status } = spawnSync(process.execPath, list, { encoding: "utf8" });
  const lines = status === 0 ? stripVTControlCharacters(stdout).split("\n").filter(Boolean) : [];
  // A line may start with the name of a project, in brackets.
  return lines.map((line) => relative(".", line.replace(/^\[.*?\] /, "")).replaceAll(sep, "/"));
}

/** vitest's --exclude does not reach the projects of a config, so the files that stay are named. */
function narrowedTo(files: string[]): string[] {
  const { filter } = parseCLI(["vitest", "run", ...args]);
  return [...files, ...args.filter((word) => !filter.includes(word))];
}

const files = chosenFiles();
const missing = await provide([...new Set(files.flatMap(needsOf))]);
const leftOut = files.filter((file) => needsOf(file).some((need) => missing.includes(need)));
const rest = files.filter((file) => !leftOut.includes(file));

if (leftOut.length === 0 || (rest.length > 0 && !isCi)) {
  const run = [VITEST, "run", ...(leftOut.length === 0 ? args : narrowedTo(rest))];
  process.exitCode = spawnSync(process.execPath, run, { stdio: "inherit" }).status ?? 1;
} else {
  process.exitCode = 1;
  if (isCi) console.error("No test was run, because none may be left out in CI.");
}

for (const program of missing) {
  console.error(`\nThese tests did not run, because they need ${program.title}:`);
  for (const file of leftOut) if (needsOf(file).includes(program)) console.error(`  ${file}`);
  console.error(`To run them: ${adviceFor(program)}`);
}
