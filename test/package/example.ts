import { expect, test } from "vitest";
import { runIn } from "./commands.ts";

export const EXAMPLE = "node_modules/forkbox/examples/fork.c";

export function expectGreetings(stdout: string): void {
  expect(stdout.split("\n").sort()).toEqual([
    "",
    "Hello from the child.",
    expect.stringMatching(/^Hello from the parent of process \d+\.$/),
  ]);
}

/** Declares the tests that any installation in `folder` must pass. */
export function testExampleIn(folder: string): void {
  test("the command line runs the example", async () => {
    const { stdout, stderr } = await runIn(folder, "npx", "--no", "forkbox", "run", EXAMPLE);
    expectGreetings(stdout);
    expect(stderr).toBe("");
  });

  test.each([false, true])("the library runs the example, with worker: %s", async (worker) => {
    const script = `
      import { readFileSync } from "node:fs";
      import { run } from "forkbox";
      const { stdout } = await run(readFileSync("${EXAMPLE}", "utf8"), { worker: ${worker} });
      process.stdout.write(stdout);`;
    expectGreetings((await runIn(folder, "node", "--input-type=module", "-e", script)).stdout);
  });
}
