import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type * as Library from "../host/index.ts";

// The built bundle is what users run, and it knows where the kernel is.
export const forkbox: typeof Library = await import(
  new URL("../dist/node/index.js", import.meta.url).href
);

export interface Measurement {
  /** For one unit of the workload's count. */
  readonly nanoseconds: number;
  readonly checksum: string;
}

/** A C file under programs/, compiled for forkbox. */
export interface Program {
  readonly path: string;
  readonly wasm: Uint8Array;
  readonly workloads: readonly string[];
}

function pathOf(file: string): string {
  return fileURLToPath(new URL(`programs/${file}`, import.meta.url));
}

/** Keeps the workloads whose names contain `filter`. */
export async function loadProgram(file: string, filter = ""): Promise<Program> {
  const path = pathOf(file);
  const source = readFileSync(path, "utf8");
  const files = { [file]: source, "measure.h": readFileSync(pathOf("measure.h"), "utf8") };
  const { wasm } = await forkbox.compile(files, { flags: ["-O2"] });
  const names = source.match(/(?<=\{")[^"]+(?=", \w+, \d+\})/g) ?? [];
  return { path, wasm, workloads: names.filter((name) => name.includes(filter)) };
}

export function parseMeasurement(output: string): Measurement {
  const [, nanoseconds, checksum] = output.match(/^([\d.]+) (\d+)\n$/) ?? [];
  if (!checksum) throw new Error(`not a measurement: ${JSON.stringify(output)}`);
  return { nanoseconds: Number(nanoseconds), checksum };
}

export async function measureOnForkbox({ wasm }: Program, workload: string): Promise<Measurement> {
  const { stdout, stderr, status } = await forkbox.run(wasm, { args: [workload] });
  if (status !== 0) throw new Error(`${workload} ended with status ${status}: ${stderr}`);
  return parseMeasurement(stdout);
}

/** How many times longer forkbox took, provided that both sides did the same work. */
export function ratio(workload: string, ours: Measurement, baseline: Measurement): number {
  if (ours.checksum !== baseline.checksum) {
    throw new Error(`${workload}: checksum ${ours.checksum}, expected ${baseline.checksum}`);
  }
  return ours.nanoseconds / baseline.nanoseconds;
}
