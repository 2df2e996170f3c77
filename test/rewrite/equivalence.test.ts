import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { PARTS } from "../../host/rewrite/function/twin.ts";
import { MANY_LOCALS } from "../../host/rewrite/share-locals.ts";
import { capture, machineWith, runOnStreams } from "../support/machine.ts";
import { propertyRuns } from "../support/seed.ts";
import { assemble } from "../support/wat.ts";
import { generateModule, type Recipe } from "./generator/module.ts";
import { runUnrewritten } from "./reference.ts";

interface Tuning {
  readonly sliceFuel: number;
  readonly migrate: boolean;
}

/** Compares one generated module with its unrewritten self, and tells how often it was resumed. */
async function compare(recipe: Recipe, tuning: Tuning, edit = (text: string) => text) {
  const wasm = assemble(edit(generateModule(recipe)));
  const machine = await machineWith(wasm, {}, tuning);
  const stdout = capture();
  const { status, signal } = await runOnStreams(machine, {
    stdout: stdout.stream,
    timeoutSeconds: 20,
  });
  const outcome = { output: stdout.bytes().toString("hex"), end: signal ? "trap" : status };
  expect(outcome).toEqual(runUnrewritten(wasm));
  return { trapped: outcome.end === "trap", switches: (await machine.statistics()).switches };
}

describe.each(["plain", "forkbox"] as const)("a generated module with the %s layout", (layout) => {
  const recipes = fc.record({
    seed: fc.noShrink(fc.noBias(fc.nat())),
    size: fc.noBias(fc.integer({ min: 1, max: 120 })),
    layout: fc.constant(layout),
  });

  async function assertEquivalent(
    tunings: fc.Arbitrary<Tuning>,
    usualRuns: number,
    edit?: (text: string) => string,
  ) {
    const runs: Awaited<ReturnType<typeof compare>>[] = [];
    const property = fc.asyncProperty(recipes, tunings, async (recipe, tuning) => {
      runs.push(await compare(recipe, tuning, edit));
    });
    await fc.assert(property, propertyRuns(usualRuns));

    // Agreement would mean little if the modules trapped early or ran in one piece.
    const telling = runs.filter(({ trapped, switches }) => !trapped && switches > 10);
    expect(telling.length).toBeGreaterThan(runs.length / 2);
  }

  test("is unchanged by suspending at every point and resuming in another instance", async () => {
    await assertEquivalent(fc.constant({ sliceFuel: 0, migrate: true }), 120);
  });

  test("is unchanged by the merging of its locals", async () => {
    const frame = "(local $frame i32)";
    const withManyLocals = (text: string) =>
      text.replaceAll(frame, () => `${frame} (local ${"i32 ".repeat(MANY_LOCALS)})`);
    await assertEquivalent(fc.constant({ sliceFuel: 0, migrate: false }), 40, withManyLocals);
  });

  test("is unchanged by the cutting of its twins into parts", async () => {
    const labels = vi.spyOn(PARTS, "labels", "get").mockReturnValue(3);
    onTestFinished(() => labels.mockRestore());
    const sliceFuel = fc.integer({ min: 0, max: 200 });
    await assertEquivalent(fc.record({ sliceFuel, migrate: fc.constant(false) }), 40);
    expect(labels).toHaveBeenCalled();
  });

  test("is unchanged by short slices", async () => {
    const sliceFuel = fc.integer({ min: 1, max: 200 });
    await assertEquivalent(fc.record({ sliceFuel, migrate: fc.boolean() }), 80);
  });
});
