import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";

const SOURCE = `
  #include <assert.h>
  #include <stdlib.h>
  #include <string.h>
  #include <sys/wait.h>
  #include <unistd.h>
  int endless(int n) { return endless(n + 1) + 1; }
  int inner(char how, int *null, int zero) {
    if (how == 'n') return *null;
    if (how == 'l') return strlen((char *)null);
    if (how == 'd') return 1 / zero;
    if (how == 'c') return ((int (*)(void))null)();
    if (how == 'w') return ((int (*)(void))(zero + 0x12345678))();
    if (how == 'a') abort();
    return endless(0);
  }
  // The sleep has the outer frames saved, so that a backtrace is joined from two parts.
  int outer(char how, int depth) { return depth ? outer(how, depth - 1) : (usleep(1), inner(how, 0, 0)); }
  int main(int argc, char **argv) {
    for (int i = 0; argc > 2 && i < 200; i++) if (!fork()) outer('n', 0); else wait(0);
    return argc > 2 ? 0 : outer(*argv[1], 2);
  }`;

const crash = async (...args: string[]) => run((await compile(SOURCE)).wasm, { args });
const CALLERS = "    at outer (main.c:18) (3 calls)\n    at main (main.c:21)\n";

test.each([
  ["null", 9, 139, "SIGSEGV: a read or write through a NULL or invalid pointer\n"],
  ["libc", 10, 139, "SIGSEGV: a read or write through a NULL or invalid pointer\n    at strlen\n"],
  ["call", 12, 139, "SIGSEGV: a call through a NULL or invalid function pointer\n"],
  ["wild", 13, 139, "SIGSEGV: a call through a NULL or invalid function pointer\n"],
  ["divide", 11, 136, "SIGFPE: integer division by zero\n"],
  ["abort", 14, 134, "SIGABRT: it raised the signal itself\n    at abort\n"],
])(
  "an uncaught crash (%s) gives the pid, the cause and a backtrace",
  async (how, line, status, report) => {
    const stderr = `forkbox: pid 2 was killed by ${report}    at inner (main.c:${line})\n${CALLERS}`;
    expect(await crash(how)).toMatchObject({ status, stdout: "", stderr });
  },
);

test("a stack overflow counts the calls", async () => {
  const { stderr } = await crash("endless");
  expect(stderr.replace(/\d{5,}/, "N")).toBe(
    `forkbox: pid 2 was killed by SIGSEGV: stack overflow\n    at endless (main.c:7) (N calls)\n    at inner (main.c:15)\n${CALLERS}`,
  );
});

test("a program cannot flood stderr with reports", async () => {
  const { stderr, status } = await crash("null", "often");
  expect(status).toBe(0);
  expect(stderr.match(/was killed/g)).toHaveLength(50);
  expect(stderr).toMatch(/further crashes are not shown\n$/);
});
