import { beforeAll, expect, test } from "vitest";
import type { RunOptions } from "../../host/index.ts";
import { build, inChildNode, MIB } from "./child.ts";

const BUDGET_MIB = 128;

interface Report {
  /** The output's words, or the code of the error that ended the run. */
  readonly outcome: string;
  readonly growth: number;
  readonly eventLoopTurns: number;
}

let wasm: Uint8Array;
beforeAll(async () => {
  wasm = await build("bombs.c");
});

function attack(attacks: string, limits: RunOptions): Report {
  const options = { args: attacks.split(" "), memoryMiB: BUDGET_MIB, ...limits };
  const body = `
    await run(wasm);
    const idle = process.memoryUsage.rss();
    let eventLoopTurns = 0;
    setInterval(() => eventLoopTurns++).unref();
    const outcome = await run(wasm, ${JSON.stringify(options)}).then(
      ({ stdout, stderr, status }) => (stdout + stderr + status).replaceAll("\\n", " "),
      ({ code }) => code,
    );
    return { outcome, eventLoopTurns, growth: process.resourceUsage().maxRSS * 1024 - idle };`;
  return inChildNode(body, wasm);
}

test.for<[string, string, RunOptions?]>([
  ["forks", "EAGAIN 0", { maxProcesses: 200 }],
  ["forks", "ENOMEM 0"],
  ["fork_forever", "TIME_LIMIT", { timeoutSeconds: 1 }],
  ["threads", "EAGAIN 0"],
  ["memory", "ENOMEM 0"],
  ["file", "ENOSPC 0"],
  ["names", "ENOSPC 0"],
  ["symlinks", "ENOSPC 0"],
  ["pipes", "ENOMEM 0"],
  ["sockets", "ENOBUFS 0"],
  ["notes", "ENOMEM 0"],
  ["output", "OUTPUT_LIMIT"],
  ["spin", "CPU_LIMIT", { cpuSeconds: 0.2 }],
  ["empty_pipes", "ENOMEM 0"],
  ["removed_directories", "ENOMEM 0", { memoryMiB: 32 }],
  ["zombies", "0", { memoryMiB: 32 }],
  ["small_zombies", "ENOMEM 0", { maxProcesses: 100_000, memoryMiB: 32 }],
  ["churn", "0"],
  ["stack", "0 0"],
  ["swapping", "0"],
  ["modules", "0"],
  ["huge_module", "ENOMEM 0"],
  ["file memory", "ENOSPC ENOMEM 0"],
  ["holes pipes", "ENOMEM 0"],
  ["forks file churn modules forks memory", "ENOMEM ENOSPC ENOMEM ENOMEM 0"],
])("%s ends with %s, within twice the budget", ([attacks, expected, limits = {}]) => {
  const { outcome, growth, eventLoopTurns } = attack(attacks, limits);
  expect(outcome).toBe(expected);
  expect(growth / MIB).toBeLessThan(2 * (limits.memoryMiB ?? BUDGET_MIB));
  // Only the event loop can end a run at its time limit, and these would never end by themselves.
  if (limits.timeoutSeconds ?? limits.cpuSeconds) expect(eventLoopTurns).toBeGreaterThan(1);
});
