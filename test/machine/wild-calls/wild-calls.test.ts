import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { compile, type ForkboxError } from "../../../host/index.ts";
import { machineWith, PROGRAM_PATH } from "../../support/machine.ts";
import { propertyRuns, SCALED_TIMEOUT } from "../../support/seed.ts";
import { withCheckHeader } from "../../support/sources.ts";
import { CALLS, callsHeader, REPORT } from "./calls-header.ts";
import { withWatchdog } from "./watchdog.ts";

const CHILDREN = 20;
const [SUPER_USER, ORDINARY_USER] = [0, 1000];
const USUAL_CALLS = 40_000;

type Import = (first: number, second: number) => number;

/** Takes the reports on their way to the kernel: a wild guest could spoil a count that it kept. */
function onReport(listener: (call: number, succeeded: boolean) => void): void {
  const { Instance } = WebAssembly;
  onTestFinished(() => {
    WebAssembly.Instance = Instance;
  });
  WebAssembly.Instance = class extends Instance {
    constructor(module: WebAssembly.Module, imports: WebAssembly.Imports = {}) {
      const getsetting: Import = (setting, value) => {
        if (!CALLS[setting - REPORT])
          return (imports.forkbox!.getsetting as Import)(setting, value);
        listener(setting - REPORT, value !== 0);
        return 0;
      };
      super(module, { ...imports, forkbox: { ...imports.forkbox, getsetting } });
    }
  };
}

async function runWild(wasm: Uint8Array, seed: number, uid: number): Promise<void> {
  // Some run under a seed and are traced, which reads their arguments outside the kernel.
  const repeatable = seed % 3 === 0 ? { seed } : undefined;
  await using machine = await machineWith(wasm, { uid: SUPER_USER, memoryMiB: 64, ...repeatable });
  if (repeatable) machine.on("syscall", () => undefined);
  const run = (children: number, timeoutSeconds: number) =>
    machine.run(PROGRAM_PATH, [seed, children, uid].map(String), {
      env: { WILD: "1" },
      timeoutSeconds,
    });
  if (uid === SUPER_USER) {
    // These children may stop or kill the first process, and leave files anywhere.
    await run(CHILDREN, 2).catch((error: ForkboxError) => {
      if (error.code !== "TIME_LIMIT" && error.code !== "DEADLOCK") throw error;
    });
  } else {
    // A child may be the first to look into /bin, which fills it.
    await machine.fs.readdir("/bin");
    await run(0, Infinity);
    const { chargedBytes } = await machine.statistics();
    expect(await run(CHILDREN, Infinity)).toMatchObject({ status: 0 });
    expect(await machine.statistics()).toMatchObject({ chargedBytes });
  }
  expect(await machine.statistics()).toMatchObject({ processes: 0 });
}

test("wild system calls neither trap nor hang the kernel, nor leak", SCALED_TIMEOUT, async () => {
  const sources = {
    ...withCheckHeader(new URL("caller.c", import.meta.url)),
    "arguments.h": readFileSync(new URL("arguments.h", import.meta.url), "utf8"),
    "calls.h": callsHeader(),
  };
  const { wasm } = await compile(sources, { flags: ["-O1", "-Wall", "-Wextra", "-Werror"] });
  const count = { machines: 0, returned: 0, succeeded: 0 };
  const neverSucceeded = new Set(CALLS);
  onReport((call, succeeded) => {
    count.returned++;
    if (!succeeded) return;
    count.succeeded++;
    neverSucceeded.delete(CALLS[call]!);
  });

  const { seed, numRuns: wantedCalls } = propertyRuns(USUAL_CALLS);
  const seeds = fc.sample(fc.noBias(fc.nat()), {
    seed,
    numRuns: Math.ceil(wantedCalls / CHILDREN),
  });
  await withWatchdog(async (begin) => {
    for (const caseSeed of seeds) {
      if (count.returned >= wantedCalls) break;
      const uid = count.machines++ % 2 ? SUPER_USER : ORDINARY_USER;
      const name = `caller ${caseSeed} ${CHILDREN} ${uid}`;
      begin(name);
      await runWild(wasm, caseSeed, uid).catch((cause: unknown) => {
        throw new Error(`${name} fails`, { cause });
      });
    }
  });

  const names = Array.from(neverSucceeded, ({ name }) => name);
  console.log(
    count,
    `${names.length} of ${CALLS.length} kinds never succeeded: ${names.join(" ")}`,
  );
  expect(count.returned).toBeGreaterThanOrEqual(wantedCalls);
  expect(names.length).toBeLessThan(CALLS.length / 5);
});
