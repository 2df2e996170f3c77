import { describe, expect, test } from "vitest";
import { compile } from "../../host/index.ts";
import { explainCrash } from "../../host/toolchain/crash.ts";
import { Project } from "../cli/project.ts";
import { machineHolding } from "../machine/compiler/inside.ts";

const NO_MAIN = "cc: error: the program has no `main` function";
const messageOf = (source: Parameters<typeof compile>[0]) =>
  compile(source, { flags: ["-w"] }).then(
    () => "it has compiled",
    (error) => `${error.code}: ${error.message}`,
  );

describe("the linker speaks of the user's own files", () => {
  test.each<[string, string | Record<string, string>, string]>([
    ["no main", { "a.c": "int a;", "b.cpp": "int b;" }, NO_MAIN],
    ["an empty file", "", `${NO_MAIN}\ncc: note: main.c is empty`],
    [
      "a misspelt main",
      "int mian(void) { return 0; }",
      `${NO_MAIN}\ncc: note: main.c has \`mian\`, which may be a misspelling`,
    ],
    [
      "a static main",
      "static int main(void) {}",
      `${NO_MAIN}\ncc: note: main.c has one, but it must not be \`static\``,
    ],
    [
      "an undefined symbol",
      { "src/a.cpp": "int f(int); int main() { return f(1) + f(2); }" },
      "src/a.cpp: error: undefined symbol: f(int)",
    ],
    [
      "a duplicate symbol",
      { "a.c": "void _start(void) {} int main(void) {}" },
      "wasm-ld: error: duplicate symbol: _start\n>>> defined in libc\n>>> defined in a.c",
    ],
  ])("with %s", async (_name, source, message) => {
    expect(await messageOf(source)).toBe(`COMPILE: ${message}`);
  });

  test("inside a machine too", async () => {
    const { machine, run } = await machineHolding({ "a.c": "int a;" });
    expect(await run("cc a.c")).toEqual({ status: 1, stdout: "", stderr: `${NO_MAIN}\n` });
    await machine.dispose();
  });
});

test("the command line caps the compiler's memory without --timeout, and says so", async () => {
  const project = new Project({ "a.c": 'char text[1500000000] = "x";' });
  expect(await project.forkbox(["cc", "-c", "a.c"])).toEqual({
    status: 126,
    stdout: "",
    stderr: expect.stringMatching(/^cc: error: the compiler has run out of memory: .*\n$/),
  });
});

describe("deep nesting is a plain error of the source", () => {
  test.each([
    ["an expression", `return ${"- ".repeat(200_000)}1;`],
    ["statements", `${"if (1) ; else ".repeat(50_000)};`],
  ])("in %s", async (_name, body) => {
    expect(await messageOf(`int main(void) { ${body} }`)).toMatch(/^COMPILE: .*nested too deeply/);
  });

  test("as Firefox reports it", () => {
    const error = Object.assign(new Error("too much recursion"), { name: "InternalError" });
    expect(explainCrash(error, "")).toMatch(/^cc: error: the source is nested too deeply/);
  });
});
