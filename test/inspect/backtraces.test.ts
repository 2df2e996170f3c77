import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compile, Machine, run } from "../../host/index.ts";
import { Section } from "../../host/rewrite/binary/opcodes.ts";
import { sectionsOf } from "../../host/rewrite/binary/sections.ts";
import { propertyRuns } from "../support/seed.ts";

const read = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");
const FILES = { "lab/crashes.c": read("crashes.c"), "lab/peek.h": read("peek.h") };

/** Each frame is a function of libc, or the user's function and the comment on its line. */
function expected(...frames: string[]): string[] {
  return frames.map((frame) => {
    const [name, mark] = frame.split(" ");
    if (!mark) return `at ${name}`;
    const [file, text] = Object.entries(FILES).find(([, text]) => text.includes(`// ${mark}\n`))!;
    return `at ${name} (${file}:${text.slice(0, text.indexOf(`// ${mark}\n`)).split("\n").length})`;
  });
}

const framesIn = (stderr: string) => stderr.match(/(?<=^ {4})at .*/gm);

describe.each(["-O0", "-O2", "-O2 -gdwarf-5"])("built with %s", (flags) => {
  test.each([
    ["child", "peek reads", "greet peeks", "visit greets", "main child"],
    ["libc", "fputs", "say says", "main libc"],
    ["callback", "peek reads", "compare compares", "qsort", "main callback"],
    ["handler", "peek reads", "handle handles", "pause", "main handler"],
    ["thread", "peek reads", "work works"],
    ["assert", "__assert_fail", "main assert"],
  ])("a crash in a %s names the user's lines, and one function of libc", async (how, ...frames) => {
    const { stderr } = await run(FILES, { flags: flags.split(" "), args: [how] });
    expect(framesIn(stderr)).toEqual(expected(...frames));
  });

  test("a deadlock names each lock as the program does", async () => {
    const error = await run(read("locks.c"), { flags: flags.split(" ") }).catch((error) => error);
    const names = error.waits.map(({ text }) => /(?:mutex|semaphore) (\S+?)(,|$)/.exec(text)?.[1]);
    expect(names.slice(0, 4)).toEqual(["second", "first", "forks[1][2]", "bank.accounts[1].lock"]);
    expect(names.slice(4)).toEqual(["*ready", "shared->lock", "local"]);
    expect(error.waits[2].stack).toEqual([
      { function: "pthread_mutex_lock", calls: 1 },
      { function: "take", file: "main.c", line: 19, calls: 1 },
    ]);
    expect(error.message).toContain(
      "thread 2 holds\n    at pthread_mutex_lock\n    at take (main.c:19)\n",
    );
  });
});

test("without debug information, the functions are still named and libc is still folded", async () => {
  const { stderr } = await run(FILES, { flags: ["-g0"], args: ["callback"] });
  expect(framesIn(stderr)).toEqual(expected("peek", "compare", "qsort", "main"));
});

test("a frame in a library has its line, and a library's mutex its name", async () => {
  const files = {
    "lib.c": `#include <pthread.h>
      static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
      int twice(int *p) { if (p) pthread_mutex_lock(&guard), pthread_mutex_lock(&guard);
        return *p; }`,
    "app.c":
      "int twice(int *), one = 1;\nint main(int n, char **v) { return twice(n > 1 ? &one : 0); }",
  };
  await using machine = await Machine.create({ files });
  await machine.run("sh", ["-c", "cc -shared -fPIC lib.c -o liba.so; cc app.c -L. -la"]);
  expect(framesIn((await machine.run("a.out")).stderr)).toEqual([
    "at twice (lib.c:4)",
    "at main (app.c:2)",
  ]);
  await expect(machine.run("a.out", ["lock"])).rejects.toThrow(
    /mutex guard, .*at twice \(lib.c:3\)/s,
  );
});

test("lines and locals stay true in a long function, whose locals are merged and whose twin is cut", async () => {
  const calls = Array.from({ length: 1500 }, (_, i) => `sum += ((int (*)(int))pass)(${i}) + 1;`);
  const last = 'if (!access("wait", F_OK)) sem_wait(&gate); else sum += *(volatile int *)0;';
  const { wasm } = await compile(
    [
      "#include <semaphore.h>\n#include <unistd.h>\nint pass(int x) { return x; }",
      "int main(void) { int sum = 0; sem_t gate; sem_init(&gate, 0, 0); usleep(1);",
      ...calls.toSpliced(1200, 0, last),
      "}",
    ].join("\n"),
  );
  expect(framesIn((await run(wasm)).stderr)).toEqual(["at main (main.c:1205)"]);
  await expect(run(wasm, { files: { wait: "" } })).rejects.toThrow(
    /semaphore gate\n.*\n +at main \(main.c:1205\)$/,
  );
});

test("C++ names its own frames, and not those of the library's headers", async () => {
  const source = `#include <algorithm>
    #include <vector>
    struct Shape { int *sides = nullptr; int count() const { return *sides; } };
    int main() { std::vector<Shape> shapes(2);
      return std::count_if(shapes.begin(), shapes.end(), [](const Shape &it) { return it.count(); }); }`;
  const frames = framesIn((await run({ "a.cpp": source })).stderr)!;
  expect(frames).toEqual([
    "at Shape::count() const (a.cpp:3)",
    expect.stringMatching(/operator\(\).* \(a.cpp:5\)$/),
    expect.stringMatching(/count_if/),
    "at main (a.cpp:5)",
  ]);
});

test("damaged debug information costs a report its lines, and nothing else", async () => {
  const { wasm } = await compile(read("locks.c"), { flags: ["-O1"] });
  const sections = [...sectionsOf(wasm)]
    .filter(({ id, content }) => id === Section.custom && content.name().startsWith(".debug"))
    .map(({ content }) => content);
  const change = fc
    .constantFrom(...sections)
    .chain(({ position, end }) =>
      fc.tuple(
        fc.noBias(fc.integer({ min: position, max: end - 1 })),
        fc.integer({ min: 0, max: 255 }),
      ),
    );
  const property = fc.asyncProperty(
    fc.array(change, { minLength: 1, maxLength: 8 }),
    async (changes) => {
      const damaged = wasm.slice();
      for (const [at, byte] of changes) damaged[at] = byte;
      const error = await run(damaged, { seed: 1 }).catch((error) => error);
      expect(error).toMatchObject({ code: "DEADLOCK", waits: { length: 7 } });
      expect(error.message).not.toMatch(/[^\P{C}\n]/u);
    },
  );
  await fc.assert(property, propertyRuns(100));
});
