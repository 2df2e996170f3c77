import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";

const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");

const mainWith = (body: string) => `
  #include <assert.h>
  #include <stdio.h>
  volatile int one = 1;
  __attribute__((noinline)) int add(int a, int b) { return a + b * one; }
  int main(void) { int sum = 0; ${body} printf("%d", sum); }`;

const CHECKS = (count: number) =>
  lines(count, (n) => `do { if (add(${n}, 1) == ${n + 1}) sum++; else puts("no"); } while (0);`);

const CALLS = lines(600, () => "sum = add(sum, 1);");

test.each<[string, string, string, number]>([
  ["6,000 checks", "-O0", CHECKS(6000), 6000],
  ["6,000 calls", "-O2", lines(6000, () => "sum = add(sum, 1);"), 6000],
  ["1,100 checks", "-O2", CHECKS(1100), 1100],
  [
    "2,000 lines with temporary values",
    "-O0",
    lines(2000, (n) => `assert(add(${n}, 1) && one); sum += one && add(${n}, 0) ? add(0, 1) : 2;`),
    2001,
  ],
  ["2,000 loops", "-O0", lines(2000, () => "for (int i = 0; i < 3; i++) sum += add(i, 0);"), 6000],
  [
    "a switch of 3,000 cases",
    "-O0",
    `switch (one + 2000) { ${lines(3000, (n) => `case ${n}: sum = add(${n}, 1); break;`)} }`,
    2002,
  ],
  [
    "a chain of 2,500 else-ifs",
    "-O0",
    `${lines(2500, (n) => `if (add(2400, 0) == ${n}) sum = ${n}; else`)};`,
    2400,
  ],
  [
    "a loop with two entries",
    "-O0",
    `${CHECKS(150)} if (one) goto b; a: sum++; b: if (++sum < 160) goto a;`,
    161,
  ],
  // A phi then names a block that has been split.
  ["a long first block", "-O2", `${CALLS} sum = one ? sum : add(0, 0);`, 600],
  ["a long loop body", "-O2", `for (int i = 0; i <= one; i++) { ${CALLS} }`, 1200],
  ["a long operand of ?:", "-O0", `sum = one ? ({ ${CALLS} sum; }) : add(0, 0);`, 600],
])("a main with %s runs at %s", async (_name, flag, body, sum) => {
  const result = await run(mainWith(body), { flags: [flag], timeoutSeconds: 100 });
  expect(result).toMatchObject({ status: 0, stdout: `${sum}` });
});

test("a crash far into a long function names it once", async () => {
  const body = `${CHECKS(200)} usleep(1); ${CHECKS(400)} sum = *(volatile int *)0;`;
  const { stderr } = await run(`#include <unistd.h>\n${mainWith(body)}`);
  expect(stderr).toMatch(/SIGSEGV.*\n {4}at main \(main.c:605\)\n$/);
});

test("a crash far into a long block has its line", async () => {
  const { stderr } = await run(mainWith(`${CALLS} sum = *(volatile int *)0;`));
  expect(stderr).toMatch(/SIGSEGV.*\n {4}at main \(main.c:605\)\n$/);
});

test("an error of the back end points into the source", async () => {
  const source = '__attribute__((error("no"))) void f(void);\nint main(void) { f(); }';
  await expect(compile(source)).rejects.toMatchObject({
    diagnostics: [{ severity: "error", file: "main.c", line: 2 }],
  });
});
