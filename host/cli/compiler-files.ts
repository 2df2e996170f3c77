/** Where the playground finds clang's files, each compressed. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export const PACKED_SUFFIX = ".gzip";

/**
 * Returns the compiler's folder, and its path `served` in the site. That path names the version, so
 * a browser may cache its files for ever.
 */
export function findCompiler(): { folder: string; served: string } {
  const folder = dirname(createRequire(import.meta.url).resolve("@yowasp/clang"));
  const { version } = JSON.parse(readFileSync(join(folder, "../package.json"), "utf8"));
  return { folder, served: `compiler/${version}` };
}
