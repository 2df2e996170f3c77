import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadProgram, measureOnForkbox, type Program, parseMeasurement, ratio } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";

/** Why there can be no Linux column, if so. */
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
    parseMeasurement(
      execFileSync("taskset", ["-c", core, executable, workload], { encoding: "utf8" }),
    );
}

export async function benchSystemCalls(filter: string): Promise<void> {
  const program = await loadProgram("system.c", filter);
  if (program.workloads.length === 0) return;
  const reason = obstacle();
  const measureOnLinux = reason ? undefined : buildNatively(program);

  printHeading("system calls", "forkbox", "Linux", "ratio");
  for (const workload of program.workloads) {
    const ours = await measureOnForkbox(program, workload);
    const linux = measureOnLinux?.(workload);
    const comparison = linux
      ? [formatTime(linux.nanoseconds), formatRatio(ratio(workload, ours, linux))]
      : ["-", "-"];
    printRow(workload, formatTime(ours.nanoseconds), ...comparison);
  }
  if (reason) console.log(`Linux was not measured: ${reason}.`);
}
