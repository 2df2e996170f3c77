import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, ForkboxError } from "../../host/index.ts";
import { compileModule } from "../../host/machine/programs.ts";
import { measureLibrary, rewriteLibrary } from "../../host/rewrite/rewrite.ts";
import { machineWith, PROGRAM_PATH } from "../support/machine.ts";
import { propertyRuns } from "../support/seed.ts";
import { assemble } from "../support/wat.ts";
import { generateModule } from "./generator/module.ts";

/** Small changes leave many modules valid, and those reach furthest. */
const change = fc.oneof(fc.constantFrom(1, -1, 2, 0x40, 0x80), fc.nat(255));
const mutations = fc.array(fc.tuple(fc.noBias(fc.nat()), change), { minLength: 1, maxLength: 2 });

function mutate(original: Uint8Array, changes: [number, number][]): Uint8Array {
  const bytes = original.slice();
  for (const [at, by] of changes) bytes[at % bytes.length]! += by;
  return bytes;
}

/** A valid module must stay valid, and a refusal must be one line. */
function expectRefusal(error: unknown): void {
  if (!(error instanceof ForkboxError)) throw error;
  expect(error.message).not.toMatch(/\n|once it is rewritten/);
}

test("a damaged program is refused, or runs and harms only itself", async () => {
  const source =
    "#include <unistd.h>\nint f(int n) { return n; }\nint (*p)() = f;\nint main(void) { return fork() + p(1, 2); }";
  const originals = [
    (await compile(source)).wasm,
    ...(["plain", "forkbox"] as const).map((layout) =>
      assemble(generateModule({ seed: 1, size: 8, layout })),
    ),
  ];
  let ran = 0;
  const property = fc.asyncProperty(
    fc.constantFrom(...originals.keys()),
    mutations,
    async (which, changes) => {
      const machine = await machineWith(mutate(originals[which]!, changes), { memoryMiB: 64 });
      await machine
        .run(PROGRAM_PATH, [], { timeoutSeconds: 0.05 })
        .then(() => ran++, expectRefusal);
    },
  );
  await fc.assert(property, propertyRuns(400));
  expect(ran).toBeGreaterThan(40);
});

test("a damaged library is refused, or is rewritten to a valid module", async () => {
  const source =
    "int g(int); extern int x; static int y; _Thread_local int t; int (*p)(int) = g;\nint f(int n) { return p(n) + g(x) + y++ + t; }";
  const { wasm } = await compile(source, { flags: ["-shared"] });
  let rewritten = 0;
  const property = fc.property(mutations, (changes) => {
    const bytes = mutate(wasm, changes);
    try {
      measureLibrary(bytes);
      compileModule(rewriteLibrary(bytes, 9 << 20, { tableEntries: 20, twins: 30 }).bytes);
      rewritten++;
    } catch (error) {
      expectRefusal(error);
    }
  });
  fc.assert(property, propertyRuns(1000));
  expect(rewritten).toBeGreaterThan(100);
});
