import { fileURLToPath } from "node:url";
import { afterEach, expect, test, vi } from "vitest";
import * as platform from "#platform";
import { compile } from "../../../host/index.ts";
import { ENDLESS_SOURCE, machineHolding, SILENT } from "./inside.ts";

vi.mock("#platform", { spy: true });
afterEach(() => vi.clearAllMocks());

const failure = (stderr: RegExp) => ({
  status: 1,
  stdout: "",
  stderr: expect.stringMatching(stderr),
});

test("sources, objects and archives make a program that can be run", async () => {
  const { run } = await machineHolding({
    "src/main.c": '#include "../lib/é.h"\nint main(void) { return twice(N); }',
    "lib/é.h": "\ufeffint twice(int);\r\n",
    "lib/twice.c": "int twice(int n) { return 2 * n; }",
    "a.out": "not executable",
  });
  expect(await run("gcc -c -O2 lib/twice.c -o /tmp/a-name-too-long-for-a-header.o")).toEqual(
    SILENT,
  );
  expect(await run("ar rcs lib/libtwice.a /tmp/a-name-too-long-for-a-header.o")).toEqual(SILENT);
  expect(await run("cc -DN=21 src/main.c -Llib -ltwice")).toEqual(SILENT);
  expect(await run("./a.out")).toEqual({ ...SILENT, status: 42 });
});

test("c++ takes a .c file for C++, and links its library", async () => {
  const { run } = await machineHolding({ "a.c": "int main() { return *new int(7); }" });
  expect((await run("g++ a.c -o app")).status).toBe(0);
  expect((await run("./app")).status).toBe(7);
});

test("a source can come from stdin", async () => {
  const { run } = await machineHolding({ "n.h": "#define N 3" });
  const input = '#include "n.h"\nint main(void) { return N; }\n';
  expect((await run("cc -E -P -", { input })).stdout).toContain("return 3;");
  expect(await run("cc -x c -", { input })).toEqual(SILENT);
  expect((await run("./a.out")).status).toBe(3);
  expect(await run("cc -", { input })).toEqual(failure(/-E or -x is required/));
});

test("it says what it is", async () => {
  const { run } = await machineHolding({});
  expect((await run("cc --version")).stdout).toContain("clang version");
});

test("errors go to stderr, with status 1", async () => {
  const { run } = await machineHolding({ "bad.c": "int a = x;", "a.c": "int main(void) {}" });
  expect(await run("cc bad.c")).toEqual(failure(/^bad\.c:1:9: error: /));
  expect(await run("cc")).toEqual(failure(/^cc: error: no input files\n$/));
  expect(await run("gcc no.c")).toEqual(
    failure(/^gcc: error: no\.c: No such file or directory\n$/),
  );
  expect(await run("cc a.c -o /etc/a")).toEqual(failure(/\/etc\/a: Permission denied/));
  expect(await run("cc -x c /dev/zero")).toEqual(failure(/File too large/));
  expect(await run(`cc${" a.c".repeat(5000)}`)).toEqual(failure(/too many arguments/));
});

test("it reads only what its caller may, and nothing of the host's", async () => {
  const { machine, run } = await machineHolding({
    "include.c": '#include "secret.h"',
    "unused.c": '#if 0\n#include "secret.h"\n#endif',
    "host.c": `#include "${fileURLToPath(import.meta.url)}"`,
  });
  await machine.fs.writeFile("secret.h", "classified", { mode: 0o200 });
  expect(await run("cc -E secret.h")).toEqual(
    failure(/^cc: error: secret\.h: Permission denied\n$/),
  );
  expect(await run("cc -E include.c")).toEqual(failure(/secret\.h: Permission denied/));
  expect(await run("cc -c unused.c")).toEqual(SILENT);
  expect(await run("cc -E host.c")).toEqual(failure(/file not found/));
});

test("the time limit ends the Worker, and the machine can compile again", async () => {
  const { machine, run } = await machineHolding({
    "slow.c": ENDLESS_SOURCE,
    "a.c": `${Math.random()}`,
  });
  const { startCompilerWorker } = await vi.importActual<typeof platform>("#platform");
  await run("cc --version");
  const before = (await machine.statistics()).chargedBytes;

  // The first run takes away the Worker that may be in store, so that the second is ours to watch.
  const limited = () => run("cc -c slow.c", { timeoutSeconds: 1 }).catch((error) => error.code);
  expect(await limited()).toBe("TIME_LIMIT");
  const worker = startCompilerWorker();
  const terminate = vi.spyOn(worker, "terminate");
  vi.mocked(platform.startCompilerWorker).mockReturnValueOnce(worker);
  expect(await limited()).toBe("TIME_LIMIT");
  expect(terminate).toHaveBeenCalled();

  expect((await machine.statistics()).chargedBytes).toBe(before);
  expect((await run("cc -E a.c")).status).toBe(0);
});

test("a caller that breaks the rules gets an error or a deadlock", async () => {
  const { wasm } = await compile(`
    #include <errno.h>
    #include <fcntl.h>
    #include <stdio.h>
    #include <string.h>
    #include <unistd.h>
    static char filler[33 << 20], text[100];
    int main(int argc, char **argv) {
      int fd = open("/dev/compiler", O_RDWR), count = 1;
      if (argc > 1) return read(fd, text, 1);
      write(fd, (unsigned[]){0, sizeof filler}, 8);
      write(fd, filler, sizeof filler);
      read(fd, text, 12);
      read(fd, text, sizeof text - 1);
      while (open("/dev/compiler", O_RDWR) >= 0) count++;
      printf("%s%d %d", text, count, errno == EBUSY);
    }`);
  const { machine, run } = await machineHolding({});
  await machine.fs.writeFile("rude", wasm, { mode: 0o755 });
  const { stdout } = await run("./rude");
  expect(stdout).toBe("cc: error: the files are too large for the compiler\n256 1");
  await expect(run("./rude silent")).rejects.toMatchObject({ code: "DEADLOCK" });
});
