import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, ForkboxError, Machine } from "../../host/index.ts";
import { compileModule } from "../../host/programs/loader.ts";
import { measureLibrary } from "../../host/rewrite/prepare.ts";
import { finish, rewriteLibrary } from "../../host/rewrite/rewrite.ts";
import { withWatchdog } from "../machine/wild-calls/watchdog.ts";
import { PROGRAM_PATH } from "../support/machine.ts";
import { propertyRuns, SCALED_TIMEOUT } from "../support/seed.ts";
import { assemble } from "../support/wat.ts";
import { generateModule } from "./generator/module.ts";
import { mutate, mutationSeeds } from "./mutate.ts";

const LIMITS_REACHED = ["CPU_LIMIT", "TIME_LIMIT", "OUTPUT_LIMIT", "DEADLOCK"];

/** Anything but a refusal of one line is a fault, and so is making a valid module invalid. */
function refusal(error: unknown): "refused" {
  if (!(error instanceof ForkboxError) || error.code !== "LOAD") throw error;
  expect(error.message).not.toMatch(/\n|once it is rewritten/);
  return "refused";
}

/** Tries damaged copies of the originals, and gives the share of them that was not refused. */
async function fuzz(
  originals: readonly Uint8Array[],
  usualRuns: number,
  attempt: (wasm: Uint8Array) => Promise<string>,
): Promise<number> {
  const runs = propertyRuns(usualRuns);
  const outcomes: Record<string, number> = {};
  const choices = fc.noShrink(fc.noBias(fc.nat(originals.length - 1)));
  await withWatchdog((begin) => {
    const property = fc.asyncProperty(choices, mutationSeeds, async (which, seed) => {
      const original = originals[which]!;
      const wasm = mutate(original, seed);
      fc.pre(Buffer.compare(wasm, original) !== 0);
      begin(`mutation ${seed} of original ${which}`);
      const outcome = await attempt(wasm).catch(refusal);
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    });
    return fc.assert(property, runs);
  });
  console.log({ modules: runs.numRuns, ...outcomes });
  return 1 - (outcomes.refused ?? 0) / runs.numRuns;
}

test("a damaged program is refused, or runs and harms only itself", SCALED_TIMEOUT, async () => {
  const source =
    "#include <unistd.h>\nint f(int n) { return n; }\nint (*p)() = f;\nint main(void) { return fork() + p(1, 2); }";
  const { seed } = propertyRuns(1);
  const originals = [
    (await compile(source)).wasm,
    ...(["plain", "forkbox"] as const).map((layout) =>
      assemble(generateModule({ seed, size: 4, layout })),
    ),
  ];
  await using machine = await Machine.create({
    memoryMiB: 64,
    cpuSeconds: 0.01,
    timeoutSeconds: 1,
  });
  const run = async (wasm: Uint8Array): Promise<string> => {
    await machine.fs.writeFile(PROGRAM_PATH, wasm, { mode: 0o755 });
    try {
      return (await machine.run(PROGRAM_PATH)).signal ? "killed" : "exited";
    } catch (error) {
      if (!LIMITS_REACHED.includes((error as ForkboxError).code)) throw error;
      return "stopped";
    } finally {
      await machine.fs.unlink(PROGRAM_PATH);
    }
  };
  await run(originals[0]!);
  const { chargedBytes } = await machine.statistics();

  const share = await fuzz(originals, 500, async (wasm) => {
    const outcome = await run(wasm).catch(refusal);
    expect(await machine.statistics()).toMatchObject({ chargedBytes, processes: 0 });
    return outcome;
  });
  expect(share).toBeGreaterThan(0.2);
});

test(
  "a damaged library is refused, or is rewritten to a valid module",
  SCALED_TIMEOUT,
  async () => {
    const source =
      "int g(int); extern int x; static int y; _Thread_local int t; int (*p)(int) = g;\nint f(int n) { return p(n) + g(x) + y++ + t; }";
    const { wasm } = await compile(source, { flags: ["-shared"] });
    const share = await fuzz([wasm], 500, async (bytes) => {
      measureLibrary(bytes);
      compileModule(
        finish(rewriteLibrary(bytes, { address: 9 << 20, tableBase: 20, firstTwin: 30 })).bytes,
      );
      return "loaded";
    });
    expect(share).toBeGreaterThan(0.2);
  },
);
