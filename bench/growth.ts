import { setTimeout } from "node:timers/promises";
import type { Chromium } from "./chromium.ts";
import { compare, forkbox, inNode, loadProgram, type Runner } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";

/** The defaults do not allow 10,000 processes. */
const LIMITS = { maxProcesses: 11_000, memoryMiB: 4096 };
const IDLE_SECONDS = 2;

export async function benchGrowth(filter: string, chromium?: Chromium): Promise<void> {
  if (!"growth".includes(filter)) return;
  const { wasm, workloads } = await loadProgram("growth.c");
  const row = async (name: string, run: Runner, workload: string, sizes: number[]) => {
    const ways = sizes.map(
      (size) => () => run(wasm, { ...LIMITS, args: [workload], env: { SIZE: String(size) } }),
    );
    // Making 10,000 processes takes seconds.
    const passes = /^(fork|switch$)/.test(workload) ? 2 : 9;
    const [few, many] = (await compare(ways, { hasOneResult: false, passes })) as [number, number];
    printRow(name, sizes.join(", "), formatTime(few), formatTime(many), formatRatio(many / few));
  };

  printHeading("growth", "among", "few", "many", "ratio");
  for (const workload of workloads) {
    await row(workload, inNode, workload, [workload.includes("depth") ? 10 : 1000, 10_000]);
  }
  if (chromium) await row("switch in Chromium, pool of 24", chromium.run, "switch", [10, 100]);
}

export async function benchIdling(filter: string): Promise<void> {
  if (!"idle".includes(filter)) return;
  const machine = await forkbox.Machine.create();
  await machine.spawn("sh", ["-c", "sleep 1000 & cat"]);
  // The engine goes on optimising for a while.
  await setTimeout(IDLE_SECONDS * 1000);
  const before = process.cpuUsage();
  await setTimeout(IDLE_SECONDS * 1000);
  const { user, system } = process.cpuUsage(before);
  await machine.dispose();
  printHeading("idle", "CPU a second");
  printRow("a sleeper and a reader", formatTime((1000 * (user + system)) / IDLE_SECONDS));
}
