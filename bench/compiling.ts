import { forkbox } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";

const [SMALL, LARGE] = [1000, 4000];

const lines = (count: number, line: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");

const mainWith = (body: string): string => `
  #include <stdio.h>
  volatile int one = 1;
  __attribute__((noinline)) int add(int a, int b) { return a + b * one; }
  int main(void) { int sum = 0; ${body} return sum == -1; }`;

const SHAPES: Readonly<Record<string, (count: number) => string>> = {
  checks: (count) => lines(count, (n) => `if (add(${n}, 1) > ${n}) sum++; else puts("${n}");`),
  calls: (count) => lines(count, (n) => `printf("${n}: %d\\n", add(${n}, 1));`),
  cases: (count) =>
    `switch (one) { ${lines(count, (n) => `case ${n}: sum = add(${n}, 1); break;`)} }`,
  "array, × 10,000 ints": (count) => `static int a[${count}][10000] = {1}; sum = a[one][one]++;`,
};

/** Sources grow fourfold, so if compile time is linear in their size, no ratio is above 4. */
export async function benchCompiling(filter: string): Promise<void> {
  if (!"compiling".includes(filter)) return;
  await timeToCompile(SHAPES.checks!(SMALL), "-O2");
  printHeading("compiling", `${SMALL}`, `${LARGE}`, "ratio");
  for (const [name, shape] of Object.entries(SHAPES)) {
    for (const flag of ["-O0", "-O2"]) {
      const small = await timeToCompile(shape(SMALL), flag);
      const large = await timeToCompile(shape(LARGE), flag);
      printRow(`${name} ${flag}`, formatTime(small), formatTime(large), formatRatio(large / small));
    }
  }
}

async function timeToCompile(body: string, flag: string): Promise<number> {
  // The comment makes it a miss in the cache.
  const source = `${mainWith(body)} // ${Math.random()}`;
  const start = process.hrtime.bigint();
  await forkbox.compile(source, { flags: [flag], timeoutSeconds: Infinity });
  return Number(process.hrtime.bigint() - start);
}
