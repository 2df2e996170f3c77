import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { compile } from "../../host/index.ts";
import { Op } from "../../host/rewrite/binary/opcodes.ts";
import { rewrite } from "../../host/rewrite/rewrite.ts";
import { type SiteRecord, SiteTable } from "../../host/rewrite/site-table.ts";
import { FAST, type Variant } from "../../host/rewrite/variant.ts";
import { Spaces } from "../../host/spaces/spaces.ts";
import { machineWith, PROGRAM_PATH } from "../support/machine.ts";
import { propertyRuns } from "../support/seed.ts";
import { assemble } from "../support/wat.ts";
import { generateModule } from "./generator/module.ts";

/** By twin. */
function sitesOf(wasm: Uint8Array, variant: Variant): SiteRecord[][] {
  const { index } = rewrite(wasm, variant);
  const table = new SiteTable(wasm, index, variant);
  return index.functionOfTwin.map((func) => {
    const sites: SiteRecord[] = [];
    for (let site = table.site(func, 0); site; site = table.site(func, sites.length))
      sites.push(site);
    return sites;
  });
}

test("a site has its kind, its instruction, its locals and its way of resuming", () => {
  const wasm = assemble(`(module
    (import "wasi_snapshot_preview1" "sched_yield" (func $yield (result i32)))
    (func (export "_start") (local $dead i32) (local $wide i64) (local $count i32)
      (loop $again
        (local.set $count (i32.add (local.get $count) (call $yield)))
        (br_if $again (i64.eqz (local.get $wide))))))`);
  const [entry, loop, call, ...others] = sitesOf(wasm, FAST).at(-1)!;
  expect([entry, others]).toMatchObject([{ kind: "entry", resumes: "retry" }, []]);
  expect(loop).toMatchObject({
    kind: "loop",
    resumes: "retry",
    words: [{ local: 1 }, { local: 2 }],
  });
  // The first operand of the addition is saved too, and is no local.
  expect(call).toMatchObject({
    kind: "call",
    resumes: "result",
    words: [{ local: 1 }, { local: undefined }],
  });
  expect([wasm[loop!.offset!], wasm[call!.offset!]]).toEqual([Op.loop, Op.call]);
});

test("whatever stops a variant adds, it has the sites of the fast one, with the same words", () => {
  const recipes = fc.record({
    seed: fc.noShrink(fc.noBias(fc.nat())),
    size: fc.noBias(fc.integer({ min: 1, max: 120 })),
    layout: fc.constantFrom("plain", "forkbox"),
  });
  const property = fc.property(recipes, fc.integer({ min: 1, max: 9 }), (recipe, spacing) => {
    const wasm = assemble(generateModule(recipe));
    const stops = new Set([...wasm.keys()].filter((offset) => offset % spacing === 0));
    const sites = sitesOf(wasm, { stops });
    expect(sites.map((own) => own.filter(({ isCommon }) => isCommon))).toEqual(sitesOf(wasm, FAST));
    const added = sites.flat().filter(({ kind }) => kind === "stop");
    expect(added.length).toBeGreaterThan(0);
    expect(added.filter(({ offset }) => !stops.has(offset!))).toEqual([]);
  });
  fc.assert(property, propertyRuns(60));
});

const LIBRARY =
  "int triple(int x) { int sum = 0;\n for (int i = 0; i < 3; i++)\n sum += x;\n return sum; }";

test.each(["-O0", "-O2"])(
  "a program built with %s goes on unharmed in another variant at every switch",
  async (level) => {
    const source = readFileSync(new URL("wanderer.c", import.meta.url), "utf8");
    const library = await compile(LIBRARY, { flags: [level, "-shared", "-fPIC"] });
    const { wasm } = await compile(source, { flags: [level] });
    const files = { "triple.so": library.wasm };
    const machine = await machineWith(wasm, { files }, { changeVariants: true, sliceFuel: 300 });
    const moves = vi.spyOn(Spaces.prototype, "setProgram");
    const { stdout, stderr } = await machine.run(PROGRAM_PATH);
    const variants = moves.mock.calls.map(([, { variant }]) => variant);
    moves.mockRestore();
    await machine.dispose();

    expect(stdout).toBe("jumped 55\nhandled 55\nthread 55\nlibrary 165\nchild 55\n");
    expect(stderr).toMatch(/SIGSEGV.*\n +at main \(main.c:\d+\)\n$/);
    expect(variants.filter((variant) => variant === FAST).length).toBeGreaterThan(10);
    expect(variants.filter((variant) => variant !== FAST).length).toBeGreaterThan(10);
  },
);
