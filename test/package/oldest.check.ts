import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { OLDEST_NODE } from "../support/oldest-node.ts";
import { ROOT, runIn } from "./commands.ts";

const folder = join(inject("installed"), "oldest");
mkdirSync(folder);

const node = (...args: string[]) => runIn(folder, OLDEST_NODE, ...args);
const forkbox = (...args: string[]) => node("../node_modules/forkbox/dist/node/cli.cjs", ...args);

test("the command line keeps a disk, and compiles inside the machine", async () => {
  const build = "echo 'int main(void) { return 42; }' >a.c; cc a.c";
  await forkbox("sh", "--disk", "disk.tar", "-c", build);
  const { stdout, stderr } = await forkbox("sh", "--disk", "disk.tar", "-c", "./a.out; echo $?");
  expect([stdout, stderr]).toEqual(["42\n", ""]);
});

test("the command line runs AssemblyScript", async () => {
  writeFileSync(join(folder, "answer.ts"), "console.log((6 * 7).toString());");
  expect(await forkbox("run", "answer.ts")).toEqual({ stdout: "42\n", stderr: "" });
});

const examples = ["api", "explore"]
  .flatMap((page) => [
    ...readFileSync(join(ROOT, `docs/${page}.md`), "utf8").matchAll(/^```js\n(.*?)^```/gms),
  ])
  .map(([, code = ""], index) => ({ index, code }))
  // The optional peer is not installed.
  .filter(({ code }) => !code.includes("@wasmer/wasi"));

test.each(examples)("example $index of the docs prints what it says", async ({ code }) => {
  const printed = code.match(/(?<=\/\/ → ).*/g)!.map((line) => `${line}\n`);
  expect(await node("--input-type=module", "-e", code)).toEqual({
    stdout: printed.join(""),
    stderr: "",
  });
});

test("a machine runs in a Worker", async () => {
  const code = `
    import { run } from "forkbox";
    console.log((await run("int main(void) { return 7; }", { worker: true })).status);`;
  expect(await node("--input-type=module", "-e", code)).toEqual({ stdout: "7\n", stderr: "" });
});
