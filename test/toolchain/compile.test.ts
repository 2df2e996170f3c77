import { describe, expect, test } from "vitest";
import { compile } from "../../host/index.ts";

async function moduleOf(...args: Parameters<typeof compile>): Promise<WebAssembly.Module> {
  return WebAssembly.compile(new Uint8Array((await compile(...args)).wasm));
}

/** The exports of an instance that has not been started, and so needs no kernel. */
async function exportsOf(...args: Parameters<typeof compile>): Promise<WebAssembly.Exports> {
  const module = await moduleOf(...args);
  const calls = Object.fromEntries(
    WebAssembly.Module.imports(module).map(({ name }) => [name, () => 0]),
  );
  return new WebAssembly.Instance(module, { forkbox: calls, wasi_snapshot_preview1: calls })
    .exports;
}

describe("a program", () => {
  test("has its stack first, in the smallest memory, with its function names", async () => {
    const source = "int main(void) { return 0; }";
    const exports = await exportsOf(source);
    expect(exports.__forkbox_v1).toBeTypeOf("function");
    expect((exports.__stack_pointer as WebAssembly.Global).value).toBe(8_470_528);
    expect((exports.memory as WebAssembly.Memory).buffer.byteLength).toBe(130 * 65_536);
    expect(WebAssembly.Module.customSections(await moduleOf(source), "name")).toHaveLength(1);
  });

  test("keeps nothing below the stack pointer, even in a leaf function", async () => {
    const exports = await exportsOf(`
      __attribute__((export_name("leaf"))) void leaf(int size) {
        volatile char bytes[size];
        bytes[0] = 1;
        __builtin_trap();
      }
      int main(void) {}`);
    const stackPointer = exports.__stack_pointer as WebAssembly.Global;
    const top: number = stackPointer.value;
    expect(() => (exports.leaf as (size: number) => void)(5000)).toThrow(WebAssembly.RuntimeError);
    expect(top - stackPointer.value).toBeGreaterThanOrEqual(5000);
  });

  test("leaves paths to the kernel", async () => {
    const module = await moduleOf(`
      #include <dirent.h>
      #include <glob.h>
      #include <stdio.h>
      #include <unistd.h>
      int main(void) {
        glob_t found;
        return fopen("a", "r") || readdir(opendir(".")) || remove("a") || chdir("/") ||
               truncate("a", 0) || glob("*", 0, NULL, &found);
      }`);
    const imports = WebAssembly.Module.imports(module).map(({ name }) => name);
    expect(imports).toContain("openat");
    expect(imports.filter((name) => /^(path|fd_prestat)_/.test(name))).toEqual([]);
  });

  test("is built from a tree of sources and headers, with the given flags", async () => {
    const tree = {
      "src/main.c": '#include "../api.h"\nint main(void) { return answer(); }',
      "api.h": '__attribute__((export_name("answer"))) int answer(void);',
      "answer.c": '#include "api.h"\n#include <base.h>\nint answer(void) { return BASE + EXTRA; }',
      "include/base.h": new TextEncoder().encode("#define BASE 40"),
    };
    const { answer } = await exportsOf(tree, { flags: ["-Iinclude", "-DEXTRA=2", "-lm"] });
    expect((answer as () => number)()).toBe(42);
  });

  test("can use each of our headers alone, as strict C", async () => {
    const headers = [
      "fcntl.h",
      "forkbox/syscalls.h",
      "signal.h",
      "sys/wait.h",
      "time.h",
      "unistd.h",
    ];
    const tree = Object.fromEntries(headers.map((name, i) => [`${i}.c`, `#include <${name}>\n`]));
    const flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic"];
    const { warnings } = await compile({ ...tree, "main.c": "int main(void) {}\n" }, { flags });
    expect(warnings).toBe("");
  });
});

describe("diagnostics", () => {
  test("warnings come with the program", async () => {
    const { warnings } = await compile("int main(void) { int idle; }", { flags: ["-Wall"] });
    expect(warnings).toContain("main.c:1:22: warning: unused variable 'idle'");
  });

  test.each([
    ["a syntax error", "int main(void) { return x; }", [], /^main\.c:1:25: error: .*'x'/],
    ["an unknown flag", "int main(void) {}", ["--bogus"], /^clang: error: .*'--bogus'$/],
    [
      "a function that libc lacks",
      'int chroot(const char *);\nint main(void) { return chroot("/"); }',
      [],
      /undefined symbol: chroot/,
    ],
  ])("%s is a COMPILE error", async (_name, source, flags, message) => {
    await expect(compile(source, { flags })).rejects.toMatchObject({
      code: "COMPILE",
      message: expect.stringMatching(message),
    });
  });

  test.each<Record<string, string>>([
    {},
    { "only.h": "" },
    { "../up.c": "" },
    { "/root.c": "" },
    { "-flag.c": "" },
    { "usr/a.c": "" },
    { "a.c": "", "a.c/b.c": "" },
  ])("the tree %j is a USAGE error", async (tree) => {
    await expect(compile(tree)).rejects.toMatchObject({ code: "USAGE" });
  });
});
