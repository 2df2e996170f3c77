import { fileURLToPath } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../support/browsers.ts";
import { serveStatically } from "../support/static-server.ts";
import { build, inChildNode, MIB } from "./child.ts";

type Sample = NodeJS.MemoryUsage & { kernelBytes?: number; chargedBytes?: number };

const PRELUDE = `
  const newMachine = async () => {
    const machine = await Machine.create({ cpuSeconds: Infinity, timeoutSeconds: Infinity });
    await machine.fs.writeFile("forks", wasm, { mode: 0o755 });
    return machine;
  };
  const fork = async (machine, count) => {
    const { usage } = await machine.run("forks", [String(count)]);
    if (usage.processes !== count + 1) throw new Error("a fork has failed");
  };
  const sample = async () => {
    for (let round = 0; round < 3; round++) {
      gc();
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    return process.memoryUsage();
  };`;

let wasm: Uint8Array;
beforeAll(async () => {
  wasm = await build("forks.c");
});

function measure(body: string): [before: Sample, after: Sample] {
  return inChildNode<[Sample, Sample]>(PRELUDE + body, wasm, ["--expose-gc"]);
}

test("memory is flat over 1,000,000 forks", () => {
  const [before, after] = measure(`
    const machine = await newMachine();
    const after = async (count) => {
      await fork(machine, count);
      return { ...(await sample()), ...(await machine.statistics()) };
    };
    return [await after(50_000), await after(1_000_000)];`);
  expect(after.chargedBytes).toBe(before.chargedBytes);
  expect(after.kernelBytes).toBe(before.kernelBytes);
  // A byte for each fork, which is less than any allocation.
  expect(after.heapUsed + after.external - before.heapUsed - before.external).toBeLessThan(MIB);
  expect(after.rss - before.rss).toBeLessThan(32 * MIB);
});

test("memory is flat over 1,000 machines that are disposed of, and still referred to", () => {
  const [before, after] = measure(`
    globalThis.kept = [];
    const after = async (count) => {
      for (let made = 0; made < count; made++) {
        const machine = await newMachine();
        await fork(machine, 3);
        await machine.dispose();
        kept.push(machine);
      }
      return sample();
    };
    return [await after(200), await after(1000)];`);
  expect(after.external - before.external).toBeLessThan(MIB);
  // The empty Machine objects themselves.
  expect(after.heapUsed - before.heapUsed).toBeLessThan(6 * MIB);
  expect(after.rss - before.rss).toBeLessThan(64 * MIB);
});

test("a page can dispose of more machines than Chromium has memories, and keep them", async () => {
  const server = await serveStatically(fileURLToPath(new URL("../../dist", import.meta.url)));
  onTestFinished(() => void server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.url);
  const processes = await page.evaluate(`(async () => {
    const { Machine } = await import("${server.url}browser/index.js");
    const wasm = new Uint8Array([${wasm}]);
    globalThis.kept = [];
    let processes = 0;
    for (let made = 0; made < 250; made++) {
      const machine = await Machine.create();
      await machine.fs.writeFile("forks", wasm, { mode: 0o755 });
      processes += (await machine.run("forks", ["3"])).usage.processes;
      const running = await machine.spawn("forks", ["1000000"]);
      running.exited.catch(() => {});
      await machine.dispose();
      kept.push(machine, running);
    }
    return processes;
  })()`);
  expect(processes).toBe(250 * 4);
});
