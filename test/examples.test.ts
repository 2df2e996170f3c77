import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile, run } from "../host/index.ts";

const FOLDER = new URL("../examples/", import.meta.url);

const OUTPUTS: Record<string, string | RegExp> = {
  "bomb.c": "fork has begun to fail: Resource temporarily unavailable\nThe bomb is defused.\n",
  "buffers.c":
    "Flushed before the fork.\nStill in the buffer, says the child.\nStill in the buffer, says the parent.\n",
  "fork.c": "Hello from the parent of process 3.\nHello from the child.\n",
  "jobs.c": "started\nworking\ndone\n",
  "pipeline.c": "3\n2\n1\n",
  "race.c": /^With a lock: 400000\nWithout: +[23]\d{5}\n$/,
  "server.c": "HELLO FROM CLIENT 1\nHELLO FROM CLIENT 2\nHELLO FROM CLIENT 3\n",
  "signals.c": "The child handled: User defined signal 1\nThe child died of: Terminated\n",
  "tree.c": /^(([pc]{3}): pid \d+, child of \d+\n(?![\s\S]*\2:)){8}$/,
  "zombies.c":
    "The child has exited, and still exists.\nIts status was 42, and now it is gone.\nThe orphan's parent is now pid 1.\n",
};

async function runExample(name: string) {
  const source = readFileSync(new URL(name, FOLDER), "utf8");
  const { wasm } = await compile(source, { flags: ["-Wall", "-Wextra", "-Werror"] });
  return run(wasm, { timeoutSeconds: 30 });
}

test("every example is tested", () => {
  expect(readdirSync(FOLDER).sort()).toEqual([...Object.keys(OUTPUTS), "deadlock.c"].sort());
});

test.each(Object.entries(OUTPUTS))("%s", async (name, output) => {
  const stdout = typeof output === "string" ? output : expect.stringMatching(output);
  expect(await runExample(name)).toMatchObject({ stdout, stderr: "", status: 0 });
});

test("deadlock.c", async () => {
  await expect(runExample("deadlock.c")).rejects.toMatchObject({ code: "DEADLOCK" });
});
