import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../host/index.ts";
import { decodeToken, encodeToken } from "../../host/protocol/token.ts";
import { machineWith, PROGRAM_PATH } from "../support/machine.ts";
import { propertyRuns, SCALED_TIMEOUT } from "../support/seed.ts";

const { wasm } = await compile(readFileSync(new URL("script.c", import.meta.url), "utf8"));

async function outcomesOf(script: string, search: "pruned" | "unpruned", maxRuns = Infinity) {
  const machine = await machineWith(wasm, { seed: 0 }, { search });
  const { outcomes, runs } = await machine.explore(PROGRAM_PATH, [script], {
    maxRuns,
    timeoutSeconds: 60,
  });
  await machine.dispose();
  const keys = outcomes.map(({ stdout, status, deadlock }) => `${stdout} ${status} ${!!deadlock}`);
  return { keys: keys.sort(), runs };
}

// Calls from one family meet each other far more often than calls from all.
const FAMILIES = [
  "abw",
  "wnpPx",
  "><[]",
  "><[]Nw",
  "fgrl",
  "himqwn",
  "kaw<]",
  "sa>wn",
  "abwnpP><[]fgrlkhimqsx",
];

const scripts = fc.constantFrom(...FAMILIES).chain((family) => {
  const calls = fc.string({ unit: fc.constantFrom(...family), maxLength: 2 });
  const shapes = ["_(_)_", "__(__)__", "_(_)(_)_", "(_)_(_)_", "(_(_)_)_"];
  return fc
    .tuple(fc.constantFrom(...shapes), fc.array(calls, { minLength: 6, maxLength: 6 }))
    .map(([shape, parts]) => {
      let next = 0;
      return shape.replaceAll("_", () => parts[next++]!);
    });
});

test("pruning loses no outcome, and makes none up", SCALED_TIMEOUT, async () => {
  const MAX_RUNS = 2500;
  const totals = { pruned: 0, unpruned: 0 };
  await fc.assert(
    fc.asyncProperty(scripts, async (script) => {
      const unpruned = await outcomesOf(script, "unpruned", MAX_RUNS);
      const pruned = await outcomesOf(script, "pruned");
      if (unpruned.runs < MAX_RUNS) expect(pruned.keys).toEqual(unpruned.keys);
      else expect(pruned.keys).toEqual(expect.arrayContaining(unpruned.keys));
      totals.pruned += pruned.runs;
      totals.unpruned += unpruned.runs;
    }),
    propertyRuns(60),
  );
  expect(totals.pruned).toBeLessThan(totals.unpruned / 2);
});

const recipes = fc.record({
  seed: fc.maxSafeNat(),
  fingerprint: fc.nat(),
  hasTerminal: fc.boolean(),
  hasBin: fc.boolean(),
  sample: fc.nat(),
  deviations: fc
    .uniqueArray(fc.tuple(fc.nat(50_000), fc.nat(256)), { selector: ([step]) => step })
    .map((list) => list.sort(([a], [b]) => a - b)),
});

test("a token is a plain word that holds its recipe", () => {
  fc.assert(
    fc.property(recipes, (recipe) => {
      expect(encodeToken(recipe)).toMatch(/^[0-9a-zA-Z]+$/);
      expect(decodeToken(encodeToken(recipe))).toEqual(recipe);
    }),
    propertyRuns(200),
  );
});

test("other text is refused", () => {
  fc.assert(
    fc.property(fc.string(), (text) => {
      expect(() => decodeToken(text)).toThrow("not a whole token");
    }),
    propertyRuns(200),
  );
});
