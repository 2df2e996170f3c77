import { expect, test } from "vitest";
import { compile, Machine, run } from "../../host/index.ts";
import { machineWith, PROGRAM_PATH, turnEventLoop } from "../support/machine.ts";
import { withCheckHeader } from "../support/sources.ts";

const { wasm } = await compile(
  withCheckHeader(`
    #include "check.h"
    #include <pthread.h>
    #include <time.h>
    int counter;
    void *count(void *unused) { for (int i = 0; i < 20000; i++) counter++; return unused; }
    int main(int argc, char **argv) {
      char line[100];
      if (argc > 1) {
        time_t start = time(NULL);
        sleep(3600);
        return printf("%d", (int)(time(NULL) - start)) < 0;
      }
      int name = fork() ? 'p' : 'c';
      pthread_t thread;
      pthread_create(&thread, NULL, count, NULL);
      count(NULL);
      for (int length; (length = read(0, line, sizeof line)) > 0;)
        dprintf(1, "%c%.*s", name, length, line);
      for (int i = 0; i < 3000; i++) dprintf(1, "%c%99d", name, i);
      struct timespec now;
      clock_gettime(CLOCK_REALTIME, &now);
      printf("%d %lld.%ld %u\\n", counter, now.tv_sec, now.tv_nsec, arc4random());
    }`),
);
const stdin = "one\ntwo\nthree\nfour";

test("a seed gives the same bytes, traced or not, and in a Worker", async () => {
  const { stdout } = await run(wasm, { seed: 5, stdin });
  expect((await run(wasm, { seed: 5, stdin, strace: true })).stdout).toBe(stdout);
  expect((await run(wasm, { seed: 5, stdin, worker: true })).stdout).toBe(stdout);
});

test("how input is cut, and how slowly it comes and output is taken, changes nothing", async () => {
  const machine = await machineWith(wasm, { seed: 5 });
  const child = await machine.spawn(PROGRAM_PATH);
  const writer = child.stdin.getWriter();
  for (const piece of stdin.match(/.{1,3}/gs)!) {
    await turnEventLoop(3);
    await writer.write(piece);
  }
  await writer.close();
  await turnEventLoop(50);
  expect(await new Response(child.stdout).text()).toBe(
    (await run(wasm, { seed: 5, stdin })).stdout,
  );
});

test("other seeds give other orders, times and entropy", async () => {
  const outputs = [];
  for (let seed = 0; seed < 8; seed++) outputs.push((await run(wasm, { seed, stdin })).stdout);
  const distinct = (pattern: RegExp) =>
    new Set(outputs.map((text) => `${text.match(pattern)}`)).size;
  expect([distinct(/[pc]/g), distinct(/\d+\.\d+/), distinct(/\d+\n$/)]).toEqual([8, 8, 8]);
});

test("time is virtual", async () => {
  expect((await run(wasm, { seed: 0, args: ["sleep"] })).stdout).toBe("3600");
});

test("fetching /bin and compiling take no time that a guest can see", async () => {
  const script =
    "echo 'int main(){return 3;}' >a.c; seq 200 & cc a.c; ./a.out; echo $?; date +%s%N";
  const once = async () =>
    (await Machine.create({ seed: 9 })).run("sh", ["-c", script], { strace: true });
  const [first, second] = [await once(), await once()];
  expect(first.stdout).toMatch(/^3$/m);
  expect([second.stdout, second.stderr]).toEqual([first.stdout, first.stderr]);
});

test("limits end a seeded command that waits for input, or sleeps without end", async () => {
  const machine = await Machine.create({ seed: 1, timeoutSeconds: 0.2 });
  await expect((await machine.spawn("cat")).exited).rejects.toMatchObject({ code: "TIME_LIMIT" });
  const sleeper = machine.run("sh", ["-c", "while :; do sleep 2000000000; done"], {
    timeoutSeconds: 60,
  });
  await expect(sleeper).rejects.toMatchObject({ code: "DEADLOCK" });
});

test.each([-1, 1.5, "7"])("%j is no seed", async (seed) => {
  await expect(Machine.create({ seed: seed as number })).rejects.toMatchObject({ code: "USAGE" });
});
