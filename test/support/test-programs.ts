import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile, type RunOptions, run } from "../../host/index.ts";
import { listPrograms, readHeaders, withoutCrashReports } from "./programs.ts";
import { propertyRuns } from "./seed.ts";

/** At this level each program also runs twice under a seed. */
const SEEDED_LEVEL = "-O0";

const headers = readHeaders();

/** Declares a test for each C program. Each level has a file, so that they run side by side. */
export function testPrograms(optimisation: string, programs = listPrograms()): void {
  for (const [index, program] of programs.entries()) {
    const { name, source, expected, options, libraries, flags } = program;
    test(`${name} ${optimisation}`, async () => {
      const files: Record<string, Uint8Array> = {};
      const build = async (text: string, own: string[]) => {
        const linked = Object.entries(files).filter(([file]) =>
          own.includes(`-l${file.slice(3, -3)}`),
        );
        const inputs = { ...headers, ...Object.fromEntries(linked), "main.c": text };
        const common = [
          optimisation,
          "-Wall",
          "-Wextra",
          "-Werror",
          ...(linked.length ? ["-L."] : []),
        ];
        return (await compile(inputs, { flags: [...common, ...own] })).wasm;
      };
      for (const library of libraries) {
        files[library.name] = await build(readFileSync(library.path, "utf8"), library.flags);
      }
      const wasm = await build(source, flags);
      const result = await run(wasm, { ...options, files, timeoutSeconds: 30 });
      expect(withoutCrashReports(result)).toMatchObject(expected);
      if (optimisation !== SEEDED_LEVEL) return;
      const seeded = { ...options, files, seed: propertyRuns(1).seed + index };
      const first = await runTraced(wasm, seeded);
      expect(first.result, `under the seed ${seeded.seed}`).toEqual(expected);
      expect(await runTraced(wasm, seeded), "under the same seed again").toEqual(first);
    });
  }
}

/** Gives the program's own result, and a digest of its trace and its crash reports. */
async function runTraced(wasm: Uint8Array, options: RunOptions) {
  const trace = createHash("sha256");
  const { stdout, stderr, status } = await run(wasm, {
    ...options,
    maxOutputBytes: Infinity,
    timeoutSeconds: 60,
    strace: true,
    onNotice: (text) => void trace.update(text),
  });
  return { result: { stdout, stderr, status }, trace: trace.digest("hex") };
}
