import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type * as Library from "../host/index.ts";

// The built bundle is what users run, and it knows where the kernel is.
export const forkbox: typeof Library = await import(
  new URL("../dist/node/index.js", import.meta.url).href
);

interface Measurement {
  /** The time for one unit of the workload's count. */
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

/** A run of a program, wherever that happens. Resolves with its stdout. */
export type Runner = (
  wasm: Uint8Array,
  options: Pick<Library.RunOptions, "args" | "env" | "maxProcesses" | "memoryMiB">,
) => Promise<string>;

export const inNode: Runner = async (wasm, options) => (await forkbox.run(wasm, options)).stdout;

const PASSES = 7;

/** Keeps the workloads whose names contain `filter`. */
export async function loadProgram(
  file: string,
  filter = "",
  compile = compileForForkbox,
): Promise<Program> {
  const path = pathOf(file);
  const source = readFileSync(path, "utf8");
  const headers = ["measure.h", "children.h"].map((name) => [
    name,
    readFileSync(pathOf(name), "utf8"),
  ]);
  const wasm = await compile({ "main.c": source, ...Object.fromEntries(headers) });
  const names = source.match(/(?<=\{")[^"]+(?=", \w+, \d+\})/g) ?? [];
  return { path, wasm, workloads: names.filter((name) => name.includes(filter)) };
}

async function compileForForkbox(files: Record<string, string>): Promise<Uint8Array> {
  return (await forkbox.compile(files, { flags: ["-O2"] })).wasm;
}

function parseMeasurement(output: string): Measurement {
  const [, nanoseconds, checksum] = output.match(/^([\d.]+) (\d+)\n$/) ?? [];
  if (!checksum) throw new Error(`not a measurement: ${JSON.stringify(output)}`);
  return { nanoseconds: Number(nanoseconds), checksum };
}

type Way = (() => string | Promise<string>) | undefined;

/** Gives the best time of each way, or NaN for one that is missing. */
export async function compare(...args: Parameters<typeof takeTurns>): Promise<number[]> {
  return (await takeTurns(...args)).map(best);
}

/**
 * Runs each way of doing the same work in turn, so that a slow spell on the host affects them all.
 */
export async function takeTurns(
  ways: readonly Way[],
  { hasOneResult = true, passes = PASSES } = {},
): Promise<number[][]> {
  const times = ways.map((): number[] => []);
  const checksums = new Set<string>();
  for (let pass = 0; pass < passes; pass++) {
    for (const [index, way] of ways.entries()) {
      if (!way) continue;
      const { nanoseconds, checksum } = parseMeasurement(await way());
      times[index]!.push(nanoseconds);
      checksums.add(checksum);
    }
  }
  if (hasOneResult && checksums.size > 1)
    throw new Error(`the results differ: ${[...checksums].join(", ")}`);
  return times;
}

/**
 * Takes the minimum, because other load on the host can only slow work down, often for seconds at a
 * time.
 */
export function best(times: readonly number[]): number {
  return times.length > 0 ? Math.min(...times) : Number.NaN;
}
