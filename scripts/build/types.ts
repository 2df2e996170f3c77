import { rmSync } from "node:fs";
import { writeAtomically } from "./files.ts";

/** For `Machine`'s `Symbol.asyncDispose`, whatever the consumer's `lib` is. */
const LIBRARIES = '/// <reference lib="esnext.disposable" />\n';

/**
 * Bundles the declarations that the public API refers to into one file. The internal ones would
 * need the DOM's types.
 */
export async function buildTypes(): Promise<void> {
  const { generateDtsBundle } = await import("dts-bundle-generator");
  const [declarations] = generateDtsBundle(
    [{ filePath: "host/index.ts", output: { noBanner: true, exportReferencedTypes: false } }],
    { preferredConfigPath: "tsconfig.json" },
  );
  rmSync("dist/types", { recursive: true, force: true });
  writeAtomically("dist/types/index.d.ts", LIBRARIES + declarations);
}
