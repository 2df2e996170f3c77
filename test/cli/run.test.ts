import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Project } from "./project.ts";

/** One program for most tests, so that it is compiled once. Its first argument says what to do. */
const TOOL = {
  "tool.c": `
    #include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    #include <unistd.h>
    #define IS(name) (strcmp(argv[1], name) == 0)
    int main(int argc, char **argv, char **envp) {
      if (IS("args")) { for (int i = 0; i < argc; i++) puts(argv[i]); return argc; }
      if (IS("env")) while (*envp) puts(*envp++);
      if (IS("cat")) for (int c; (c = getchar()) != EOF;) putchar(c);
      if (IS("yes")) for (;;) puts("y");
      if (IS("spin")) for (;;) {}
      if (IS("abort")) abort();
      if (IS("fork")) return fork() < 0;
    }`,
};

const runTool = (line: string, input?: string) =>
  new Project(TOOL).forkbox(["run", ...line.split(" ")], { input });

test("the example prints from a parent and a child", async () => {
  const example = fileURLToPath(new URL("../../examples/fork.c", import.meta.url));
  const { status, stdout, stderr } = await new Project().forkbox(["run", example]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout.trimEnd().split("\n").sort()).toEqual([
    "Hello from the child.",
    expect.stringMatching(/^Hello from the parent of process \d+\.$/),
  ]);
});

test("what follows the program is the program's, and so is the status", async () => {
  expect(await runTool("tool.c args --help --timeout")).toEqual({
    status: 4,
    stdout: "/home/user/tool\nargs\n--help\n--timeout\n",
    stderr: "",
  });
});

test("the environment is PATH, HOME and --env alone", async () => {
  const { stdout } = await runTool("--env A=1=2 --env B= tool.c env");
  expect(stdout.trimEnd().split("\n").sort()).toEqual([
    "A=1=2",
    "B=",
    "HOME=/home/user",
    expect.stringMatching(/^PATH=/),
  ]);
});

test("stdin streams through to stdout", async () => {
  const input = "åäö\n".repeat(100_000);
  expect(await runTool("tool.c cat", input)).toEqual({ status: 0, stdout: input, stderr: "" });
});

test("a reader that goes away is SIGPIPE", async () => {
  const child = new Project(TOOL).start(["run", "tool.c", "yes"]);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([128 + 13, null]);
});

test("a fatal signal is 128 plus its number", async () => {
  expect((await runTool("tool.c abort")).status).toBe(128 + 6);
});

test("--max-procs makes fork fail", async () => {
  expect((await runTool("tool.c fork")).status).toBe(0);
  expect((await runTool("--max-procs 1 tool.c fork")).status).toBe(1);
});

test.each(["spin", "cat"])("--timeout ends a program that will not (%s)", async (mode) => {
  expect(await runTool(`--timeout 0.2 tool.c ${mode}`)).toEqual({
    status: 124,
    stdout: "",
    stderr: expect.stringMatching(/^forkbox: .*time.*\n$/),
  });
});

test("AssemblyScript runs as a WASI command", async () => {
  const project = new Project({ "hi.ts": 'console.log("hi " + process.argv[1]);' });
  const result = await project.forkbox(["run", "hi.ts", "there"]);
  expect(result).toEqual({ status: 0, stdout: "hi there\n", stderr: "" });
});

test.each([
  ["bad.c", "int main(void) { return x; }", /^bad\.c:1:25: error: /],
  ["bad.ts", "nothing();", /Cannot find name 'nothing'/],
  ["bad.wasm", "\0asm broken", /^forkbox: .*\n$/],
])("%s does not compile or load", async (name, contents, message) => {
  expect(await new Project({ [name]: contents }).forkbox(["run", name])).toEqual({
    status: 126,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
