import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "./project.ts";

const SILENT = { status: 0, stdout: "", stderr: "" };

test("objects and sources link into a program", async () => {
  const project = new Project({
    "main.c": '#include "lib/twice.h"\nint main(void) { return twice(N); }',
    "lib/twice.h": "int twice(int);",
    "lib/twice.c": '#include "twice.h"\nint twice(int n) { return 2 * n; }',
  });
  expect(await project.forkbox("cc -c -O2 -g lib/twice.c".split(" "))).toEqual(SILENT);
  const link = "cc -std=c11 -Wall -D N=21 main.c twice.o -lm -o lib/app.wasm";
  expect(await project.forkbox(link.split(" "))).toEqual(SILENT);
  expect(await project.forkbox(["run", "lib/app.wasm"])).toEqual({ ...SILENT, status: 42 });
});

test("-E finds headers above the source, under -I and behind a macro", async () => {
  const project = new Project({
    "src/a.c": '#include "../up.h"\n#include <in.h>\n#define H "named.h"\n#include H\nUP IN NAMED',
    "src/named.h": "#define NAMED 3",
    "up.h": "#define UP 1",
    "include/in.h": "#define IN 2",
  });
  const result = await project.forkbox("cc -E -P -I ../include a.c".split(" "), { folder: "src" });
  expect({ ...result, stdout: result.stdout.trim() }).toEqual({ ...SILENT, stdout: "1 2 3" });
});

test.each([
  ["-E", "int twice"],
  ["-S", "twice:"],
  ["-S -emit-llvm", "@twice"],
])("%s writes its text to the named file", async (flags, text) => {
  const project = new Project({ "a.c": "int twice(int n) { return 2 * n; }" });
  expect(await project.forkbox(`cc ${flags} a.c -o out.txt`.split(" "))).toEqual(SILENT);
  expect(readFileSync(project.path("out.txt"), "utf8")).toContain(text);
});

test("a dependency file names the real output", async () => {
  const project = new Project({ "a.c": '#include "a.h"', "a.h": "", "out/keep": "" });
  expect(await project.forkbox("cc -c -MMD a.c -o out/a.o".split(" "))).toEqual(SILENT);
  expect(readFileSync(project.path("out/a.d"), "utf8")).toBe("out/a.o: a.c a.h\n");
});

test("an error shows clang's diagnostics and writes nothing", async () => {
  const project = new Project({ "my src/bad.c": "int main(void) { return x; }" });
  expect(await project.forkbox(["cc", "my src/bad.c", "-o", "bad.wasm"])).toEqual({
    status: 126,
    stdout: "",
    stderr: expect.stringMatching(/^my src\/bad\.c:1:25: error: /),
  });
  expect(existsSync(project.path("bad.wasm"))).toBe(false);
});

test("an output that cannot be written is named", async () => {
  const project = new Project({ "a.c": "int main(void) {}" });
  expect(await project.forkbox("cc a.c -o nowhere/a.wasm".split(" "))).toEqual({
    status: 125,
    stdout: "",
    stderr: "forkbox: cannot write nowhere/a.wasm: no such file or directory\n",
  });
});
