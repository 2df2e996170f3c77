import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "./project.ts";

const example = (name: string) =>
  readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8");

test("explore --json gives tokens that run --schedule replays", async () => {
  const project = new Project({ "jobs.c": example("jobs.c") });
  const { stdout, status } = await project.forkbox(["explore", "--json", "jobs.c"]);
  const result = JSON.parse(stdout);
  expect([status, result.outcomes.length]).toEqual([0, 3]);
  expect(result).toMatchObject({ complete: false, runs: expect.any(Number) });
  for (const { stdout, status, schedule } of result.outcomes) {
    expect(await project.forkbox(["run", "--schedule", schedule, "jobs.c"])).toMatchObject({
      stdout,
      status,
    });
  }
});

test("explore reads stdin only for a program that does, and shows output as text", async () => {
  const project = new Project({
    "a.c": 'int main() { char c; read(0, &c, 1); printf("%c\\033\\n", c); }',
  });
  const { stdout } = await project.forkbox(["explore", "a.c"], { input: "x" });
  expect(stdout).toMatch(
    /^1\. status 0 \(--schedule \w+\)\n {3}\| x\?\n\n1 outcome in 1 run\. The search is complete\.\n$/,
  );
});

test("a deadlock is status 123, with its report after the trace", async () => {
  const project = new Project({ "deadlock.c": example("deadlock.c") });
  const args = ["run", "--seed", "4", "--strace", "deadlock.c"];
  const result = await project.forkbox(args);
  expect(result.status).toBe(123);
  expect(result.stderr).toMatch(
    /^\[pid 2\] fork\(\) = 3$.*^forkbox: deadlock.*^ {2}pid \d reads pipe/ms,
  );
  expect(await project.forkbox(args)).toEqual(result);
});

test.each([
  [["sh", "--schedule", "nonsense"], "not a whole token"],
  [["sh", "--seed", "-1"], "whole number"],
])("%j is refused", async (args, cause) => {
  expect(await new Project().forkbox(args)).toMatchObject({
    status: 125,
    stderr: expect.stringContaining(cause),
  });
});
