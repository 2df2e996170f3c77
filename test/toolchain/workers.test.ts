import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { compile } from "../../host/index.ts";
import { CompilerQueue } from "../../host/toolchain/queue.ts";
import { Project } from "../cli/project.ts";
import { ENDLESS_SOURCE } from "../machine/compiler/inside.ts";

test("a quick source does not wait for endless ones to end", async () => {
  const stop = new AbortController();
  const options = { signal: stop.signal, timeoutSeconds: Infinity };
  const endless = [1, 2, 3, 4].map(() =>
    compile({ "slow.c": ENDLESS_SOURCE }, options).catch(({ code }) => code),
  );
  // The comment makes it a miss in the cache.
  const { wasm } = await compile(`int main(void) {} // ${Math.random()}`).finally(() =>
    stop.abort(),
  );
  expect(WebAssembly.validate(new Uint8Array(wasm))).toBe(true);
  expect(await Promise.all(endless)).toEqual(endless.map(() => "ABORTED"));
});

test("a compiler that cannot be loaded is reported with the cause", async () => {
  const folder = mkdtempSync(join(tmpdir(), "forkbox-preload-"));
  const preload = join(folder, "preload.cjs");
  writeFileSync(
    preload,
    'WebAssembly.compileStreaming = () => Promise.reject(new TypeError("wrong MIME type"));',
  );
  const project = new Project({ "a.c": `int main(void) {} // ${folder}` });
  vi.stubEnv("NODE_OPTIONS", `--require ${JSON.stringify(preload)}`);
  const { stderr } = await project.forkbox(["cc", "a.c"]).finally(() => vi.unstubAllEnvs());
  rmSync(folder, { recursive: true });
  expect(stderr).toBe("forkbox: cannot load the compiler: wrong MIME type\n");
});

describe("the queue, in virtual time", () => {
  afterEach(() => void vi.useRealTimers());

  /** Submits tasks of these lengths at once. Returns when each has ended, and how often it began. */
  async function simulate(seconds: number[]) {
    vi.useFakeTimers();
    const queue = new CompilerQueue();
    let [running, mostRunning] = [0, 0];
    const tasks = seconds.map(async (length) => {
      let starts = 0;
      await queue.run(new AbortController().signal, ({ begin, interruption }) => {
        starts++;
        mostRunning = Math.max(mostRunning, ++running);
        begin();
        return new Promise((resolve, reject) => {
          setTimeout(resolve, length * 1000);
          interruption.addEventListener("abort", reject);
        }).finally(() => running--);
      });
      return { starts, end: performance.now() / 1000 };
    });
    await vi.runAllTimersAsync();
    expect(mostRunning).toBe(2);
    return Promise.all(tasks);
  }

  test("interrupts none of many quick tasks", async () => {
    const tasks = await simulate(new Array(200).fill(1));
    expect(tasks.filter(({ starts }) => starts !== 1)).toEqual([]);
    expect(tasks.at(-1)?.end).toBe(100);
  });

  test("stops interrupting once it has seen that all tasks take a while", async () => {
    const tasks = await simulate(new Array(50).fill(5));
    expect(tasks.filter(({ starts }) => starts > 1).length).toBeLessThanOrEqual(2);
  });

  test("lets quick tasks pass slow ones, which still all end", async () => {
    const tasks = await simulate([60, 60, 60, 1, 60, 60, 1]);
    expect(tasks[0]).toEqual({ starts: 1, end: 60 });
    expect([tasks[3]?.end, tasks[6]?.end]).toEqual([7, 3]);
  });
});
