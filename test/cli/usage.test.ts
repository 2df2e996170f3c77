import { expect, test } from "vitest";
import { version } from "../../package.json";
import { Project } from "./project.ts";

test.each([
  ["--version", version],
  ["--help", "run [options] <program>"],
  ["run --help", "--max-procs"],
  ["cc --help", "-o OUT.wasm"],
])("forkbox %s answers on stdout", async (line, expected) => {
  expect(await new Project().forkbox(line.split(" "))).toEqual({
    status: 0,
    stdout: expect.stringContaining(expected),
    stderr: "",
  });
});

test("no command shows the help, as wrong usage", async () => {
  const { status, stderr } = await new Project().forkbox([]);
  expect([status, stderr]).toEqual([125, expect.stringContaining("Usage: forkbox")]);
});

test.each([
  ["rnu", 125, "unknown command 'rnu'"],
  ["run", 125, "missing required argument"],
  ["run --bogus a.c", 125, "unknown option '--bogus'"],
  ["run --env NAME a.c", 125, "NAME=VALUE"],
  ["run --timeout 0 a.c", 125, "above 0"],
  ["run --timeout soon a.c", 125, "above 0"],
  ["run --memory 1.5 a.c", 125, "whole number"],
  ["run --max-procs -1 a.c", 125, "whole number"],
  ["run missing.c", 127, "missing.c: no such file or directory"],
  ["run .", 126, "is a directory"],
  ["cc -O2", 125, "no input files"],
  ["cc a.c -o", 125, "-o needs a value"],
  ["cc a.c -o ./a.c", 125, "both input and output"],
  ["cc missing.c", 127, "missing.c: no such file or directory"],
])("forkbox %s exits with %i and one line", async (line, status, cause) => {
  const result = await new Project({ "a.c": "" }).forkbox(line.split(" "));
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringMatching(/^forkbox: .*\n$/) });
  expect(result.stderr).toContain(cause);
});
