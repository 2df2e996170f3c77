import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";
import { Project } from "../cli/project.ts";
import { machineHolding, SILENT } from "../machine/compiler/inside.ts";

const SMALL = 200_000;

/** Each kind of variable, and a check that its bytes are right and that it overlaps no other. */
const VARIABLES = String.raw`
  #include <stdio.h>
  #include <string.h>
  int plain[1500][1500];
  static int zeroed[2000000] = {0}, first[2000000] = {1};
  int rows[1000][1000] = {{1, 2}, {3}, [700] = {[999] = 4}};
  const double fixed[500000] = {1.5, [5000] = -0.0, 2.5};
  struct { char tag; long long count; int values[1000000]; const char *name; short rest[50001]; int *link; }
    record = {'x', 7, {4}, "hi", {0}, &plain[1][1]};
  char text[300000] = "a\\b\"c, d]";
  _Alignas(4096) char aligned[100001];
  __thread int own[1000000] = {9};
  __attribute__((used)) static int kept;
  int unused[300000000];

  static long nonzero(const void *start, size_t size) {
    long count = 0;
    for (size_t i = 0; i < size; i++) count += ((const char *)start)[i] != 0;
    return count;
  }
  #define TAKE(v) printf(" %ld", nonzero(&v, sizeof v)), memset(&v, 1, sizeof v)

  int show(void) {
    static long local[1000000];
    printf("%d %d %d %g %g %c %lld %d %s %d %s %d %d,", rows[0][1], rows[1][0], rows[700][999], fixed[5000],
           fixed[5001], record.tag, record.count, record.values[0], record.name, record.link == &plain[1][1],
           text, own[0], (int)((size_t)aligned % 4096));
    record.name = NULL, record.link = NULL;
    TAKE(plain), TAKE(zeroed), TAKE(first), TAKE(rows), TAKE(record), TAKE(text), TAKE(aligned);
    TAKE(own), TAKE(local);
    printf(" %ld\n", nonzero(fixed, sizeof fixed));
    return 0;
  }`;
const SHOWN = '2 3 4 -0 2.5 x 7 4 hi 1 a\\b"c, d] 9 0, 0 0 1 4 3 9 0 1 0 5\n';
const MAIN = "int show(void);\nint main(void) { return show(); }";

describe("large variables that are mostly zeros", () => {
  test.each([["-O0"], ["-O2"], ["-g"]])("make a small program with %s", async (flag) => {
    const { wasm } = await compile({ "main.c": MAIN, "show.c": VARIABLES }, { flags: [flag] });
    expect(wasm.length).toBeLessThan(SMALL);
    expect(await run(wasm)).toMatchObject({ status: 0, stdout: SHOWN });
  });

  test("make a small object and archive inside a machine", async () => {
    const { machine, run } = await machineHolding({ "main.c": MAIN, "show.c": VARIABLES });
    for (const line of ["cc -c show.c", "ar rc libshow.a show.o", "cc main.c -L. -lshow"])
      expect(await run(line)).toEqual(SILENT);
    expect((await machine.fs.readFile("libshow.a")).length).toBeLessThan(SMALL);
    expect(await run("./a.out")).toEqual({ ...SILENT, stdout: SHOWN });
    await machine.dispose();
  });

  test("make a small shared library", async () => {
    const project = new Project({
      "main.c": "int show(void), peek(void); int main(void) { int n = peek(); return show() + n; }",
      "show.c": VARIABLES.replace(
        /int unused.*/,
        '__attribute__((visibility("hidden"))) int n = 5;',
      ),
      "peek.c": "extern int n, rows[][1000]; int peek(void) { return n + rows[700][999]; }",
    });
    for (const line of ["cc -shared -fPIC show.c peek.c -o libshow.so", "cc main.c -L. -lshow"])
      expect(await project.forkbox(line.split(" "))).toEqual(SILENT);
    expect(readFileSync(project.path("libshow.so")).length).toBeLessThan(SMALL);
    const result = await project.forkbox("run --dir . a.out".split(" "));
    expect(result).toEqual({ status: 9, stdout: SHOWN, stderr: "" });
  });

  test("are one for all files in C++, unless they are static", async () => {
    const header = `
      template <class T> struct Grid { static inline T cells[3000000] = {7}; };
      inline int *table() { static int values[3000000]; return values; }
      static int mine[3000000] = {1};`;
    const { wasm } = await compile({
      "grid.h": header,
      "a.cpp":
        '#include "grid.h"\nvoid bump() { Grid<int>::cells[2999999]++, table()[5]++, mine[9]++; }',
      "b.cpp": `#include "grid.h"
        void bump();
        int main() { bump(); return Grid<int>::cells[0] + Grid<int>::cells[2999999] + table()[5] + mine[9]; }`,
    });
    expect(wasm.length).toBeLessThan(SMALL);
    expect((await run(wasm)).status).toBe(9);
  });

  test("start afresh in each thread if they are thread-local", async () => {
    const source = `
      #include <pthread.h>
      __thread int counts[1000000] = {5};
      void *bump(void *unused) { return (void *)(long)(++counts[0] + ++counts[999999]); }
      int main(void) {
        pthread_t thread;
        void *theirs, *mine = bump(0);
        pthread_create(&thread, 0, bump, 0);
        pthread_join(thread, &theirs);
        return (long)mine + (long)theirs + counts[999999];
      }`;
    expect((await run(source)).status).toBe(15);
  });

  test("may have 100 million elements", async () => {
    const source =
      "int a[100000000] = {1}; int main(int n, char **v) { return a[0] + ++a[99999999 * n]; }";
    const { wasm } = await compile(source);
    expect(wasm.length).toBeLessThan(10_000);
    expect((await run(wasm, { memoryMiB: 1024 })).status).toBe(2);
  });

  const USE = "extern int a[], b[]; int main(int n, char **v) { return a[n] + b[n]; }";
  test.each<[string, Record<string, string>]>([
    ["one file", { "a.c": "int a[400000000], b[400000000];" }],
    ["two files", { "a.c": "int a[400000000];", "b.c": "int b[400000000];" }],
  ])("are refused in plain words if those of %s pass 2 GiB", async (_name, files) => {
    await expect(compile({ ...files, "main.c": USE })).rejects.toMatchObject({
      code: "COMPILE",
      message: expect.stringMatching(/^cc: error: .*variables are too large.*2 GiB.*$/),
    });
  });
});
