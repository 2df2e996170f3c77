import { fileURLToPath } from "node:url";
import type { Page } from "playwright-core";
import { beforeAll, expect, test } from "vitest";
import { run } from "../../host/index.ts";
import { launchChromium } from "../support/browsers.ts";
import { listPrograms, readHeaders, withoutCrashReports } from "../support/programs.ts";
import { CROWD, withCheckHeader } from "../support/sources.ts";
import { serveStatically } from "../support/static-server.ts";

let page: Page;

function workerSource(library: string): string {
  return `
    import { compile, run } from "${library}";
    onmessage = async ({ data: { files, options } }) => {
      try {
        const { wasm } = await compile(files);
        postMessage(await run(wasm, { timeoutSeconds: 60, ...options }));
      } catch (error) {
        postMessage({ code: error.code, message: error.message });
      }
    };`;
}

/** The page keeps one Worker, so that the compiler loads once. */
type PageWindow = typeof window & { worker: Worker };

beforeAll(async () => {
  const server = await serveStatically(fileURLToPath(new URL("../../dist", import.meta.url)));
  const browser = await launchChromium();
  page = await browser.newPage();
  await page.goto(server.url);
  await page.evaluate(
    (source) => {
      const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      (window as PageWindow).worker = new Worker(url, { type: "module" });
    },
    workerSource(`${server.url}browser/index.js`),
  );
  return async () => {
    await browser.close();
    server.close();
  };
});

const filesFor = (source: string | URL) => ({ ...readHeaders(), ...withCheckHeader(source) });

/** Compiles and runs C in the page's Worker. Gives the result, or the error's code and message. */
function runInWorker(source: string | URL, options: object = {}): Promise<{ stderr: string }> {
  return page.evaluate(
    (job) =>
      new Promise<{ stderr: string }>((resolve, reject) => {
        const { worker } = window as PageWindow;
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(`the Worker failed: ${message}`));
        worker.postMessage(job);
      }),
    { files: filesFor(source), options },
  );
}

function programNamed(name: string) {
  const program = listPrograms().find((candidate) => candidate.name === name);
  if (!program) throw new Error(`there is no program ${name}`);
  return program;
}

test("the page is not isolated and has no shared memory", async () => {
  const isolation = await page.evaluate(() => [crossOriginIsolated, typeof SharedArrayBuffer]);
  expect(isolation).toEqual([false, "undefined"]);
});

// The programs that depend most on the engine: its stack, its traps and its timers.
test.each([
  "fork/inside-callback",
  "fork/deep-recursion",
  "pipe/pipeline",
  "signal/kill-busy-child",
  "signal/traps",
  "signal/endless-recursion",
  "time/sleep",
])("%s is compiled and run", async (name) => {
  const program = programNamed(name);
  expect(withoutCrashReports(await runInWorker(program.source))).toMatchObject(program.expected);
});

test.each([
  "fork/deep-recursion",
  "pipe/pipeline",
  "signal/kill-busy-child",
  "time/sleep",
  "thread/lost-updates",
  "thread/signals",
])("%s has its expected output, and the same trace as in Node, under a seed", async (name) => {
  const { source, expected } = programNamed(name);
  const options = { seed: 11, strace: true };
  const { stdout, stderr, status } = await run(filesFor(source), options);
  expect({ stdout, status }).toEqual({ stdout: expected.stdout, status: expected.status });
  expect(stderr).toMatch(/^\[pid \d+\] \+\+\+ exited with 0 \+\+\+$/m);
  expect(await runInWorker(source, options)).toMatchObject({ stdout, stderr, status });
});

test("1,000 processes are alive at once", async () => {
  expect(await runInWorker(CROWD, { args: ["1000"] })).toMatchObject({
    stdout: "1000 alive, 1000 intact\n",
    status: 0,
  });
});

test("a compile error carries clang's diagnostics", async () => {
  expect(await runInWorker("int main(void) { return missing; }")).toEqual({
    code: "COMPILE",
    message: expect.stringContaining("undeclared identifier 'missing'"),
  });
});
