import { afterEach, beforeAll, expect, test, vi } from "vitest";
import type { Machine } from "../../host/index.ts";
import { Spaces } from "../../host/spaces/spaces.ts";
import { machineWith, PROGRAM_PATH } from "../support/machine.ts";
import { build } from "./child.ts";

const INTERPRETER = "/home/user/interpreter";
const UNHARMED = 'exec: exited with 0\nshared: "piped"\nwait(NULL) = -1 ECHILD\n';

let wasm: Uint8Array;
let variants = 0;
beforeAll(async () => {
  wasm = await build("shortage.c");
});
afterEach(() => void vi.restoreAllMocks());

/** Its interpreter ends in a custom section of its own, so that no cache has it. */
async function newMachine(): Promise<Machine> {
  const machine = await machineWith(wasm, { memoryMiB: 24 });
  const section = [0, 2, 0, ++variants];
  await machine.fs.writeFile(INTERPRETER, Uint8Array.of(...wasm, ...section), { mode: 0o755 });
  await machine.run(PROGRAM_PATH);
  return machine;
}

async function runWithoutLeak(machine: Machine, mode: string) {
  const { chargedBytes } = await machine.statistics();
  const create = vi.spyOn(Spaces.prototype, "create");
  const clone = vi.spyOn(Spaces.prototype, "clone");
  const release = vi.spyOn(Spaces.prototype, "release");
  const result = await machine.run(PROGRAM_PATH, [mode, INTERPRETER]);

  expect(result, result.stderr).toMatchObject({ stdout: UNHARMED, status: 0 });
  expect(await machine.statistics()).toMatchObject({ chargedBytes, processes: 0 });
  const made = [...create.mock.results, ...clone.mock.results];
  expect(release).toHaveBeenCalledTimes(made.filter(({ type }) => type === "return").length);
  vi.restoreAllMocks();
  return result;
}

test("each charge of the kernel in fork and exec may fail", async () => {
  const { stderr: failures } = await runWithoutLeak(await newMachine(), "sweep");
  expect(Number(failures)).toBeGreaterThan(1000);
});

type Constructor = new (...args: unknown[]) => object;
const ALLOCATORS = [
  [WebAssembly, "Memory"],
  [WebAssembly, "Instance"],
  [WebAssembly, "Module"],
  [globalThis, "ArrayBuffer"],
] as const;

/** Makes `count` allocations in a row fail, after the first `spared`. */
function failAllocations(spared: number, count: number, refusal: unknown) {
  const failed: string[] = [];
  let seen = 0;
  const restorers = ALLOCATORS.map(([owner, name]) => {
    const original: Constructor = Reflect.get(owner, name);
    const construct = (_: Constructor, args: unknown[]): object => {
      if (seen++ >= spared && failed.length < count) {
        failed.push(name);
        throw refusal;
      }
      return new original(...args);
    };
    Reflect.set(owner, name, new Proxy(original, { construct }));
    return () => Reflect.set(owner, name, original);
  });
  return { failed, restorers };
}

test.for([
  ["V8", new RangeError("Out of memory")],
  ["Firefox", "out of memory"],
])("each allocation of the host in fork and exec may fail, as in %s", async ([, refusal]) => {
  const met = new Set<string>();
  // The host answers one failure with another way, so the second in a row reaches further.
  for (const count of [1, 2]) {
    for (let spared = 0; ; spared++) {
      const machine = await newMachine();
      const { failed, restorers } = failAllocations(spared, count, refusal);
      try {
        await runWithoutLeak(machine, "retry");
      } finally {
        for (const restore of restorers) restore();
      }
      for (const name of failed) met.add(name);
      if (failed.length === 0) break;
    }
  }
  expect(met).toEqual(new Set(ALLOCATORS.map(([, name]) => name)));
});
