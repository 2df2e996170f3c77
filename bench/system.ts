import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Chromium } from "./chromium.ts";
import { compare, inNode, loadProgram, type Program } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";

/** Returns why Linux cannot be measured here, or undefined if it can. */
function obstacle(): string | undefined {
  if (process.platform !== "linux") return "this is not Linux";
  const missing = ["gcc", "taskset"].find((tool) => spawnSync(tool, ["--version"]).error);
  return missing && `${missing} is not installed`;
}

/** Gives a function that measures the native build on one core, which is its best case. */
function buildNatively({ path }: Program) {
  const directory = mkdtempSync(join(tmpdir(), "forkbox-bench-"));
  process.on("exit", () => rmSync(directory, { recursive: true }));
  const executable = join(directory, "system");
  execFileSync("gcc", ["-O2", "-static", path, "-o", executable]);
  // A container may not be allowed core 0.
  const status = readFileSync("/proc/self/status", "utf8");
  const core = status.match(/Cpus_allowed_list:\s*(\d+)/)?.[1] ?? "0";
  return (workload: string) =>
    execFileSync("taskset", ["-c", core, executable, workload], { encoding: "utf8" });
}

export async function benchSystemCalls(filter: string, chromium?: Chromium): Promise<void> {
  const program = await loadProgram("system.c", filter);
  if (program.workloads.length === 0) return;
  const reason = obstacle();
  const onLinux = reason ? undefined : buildNatively(program);

  printHeading("system calls", "Linux", "Node", "ratio", "Chromium", "ratio");
  const rows = new Map<string, number[]>();
  for (const workload of program.workloads) {
    const options = { args: [workload] };
    const times = await compare([
      onLinux && (() => onLinux(workload)),
      () => inNode(program.wasm, options),
      chromium && (() => chromium.run(program.wasm, options)),
    ]);
    rows.set(workload, times);
    const [linux = Number.NaN, ...ours] = times;
    printRow(
      workload,
      formatTime(linux),
      ...ours.flatMap((time) => [formatTime(time), formatRatio(time / linux)]),
    );
  }
  const [fork, copy] = [rows.get("fork+exit+wait, 64 MiB"), rows.get("memcpy, 64 MiB")];
  if (fork && copy)
    printRow(
      "that fork / Linux's memcpy",
      "",
      ...fork.slice(1).flatMap((time) => ["", formatRatio(time / copy[0]!)]),
    );
  if (reason) console.log(`Linux was not measured: ${reason}.`);
}
