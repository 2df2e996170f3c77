import { mkdtempSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { compile } from "../../host/index.ts";
import { Workers } from "../../host/toolchain/workers.ts";

const TREE = { "main.c": '#include "n.h"\nint main(void) { return N; }', "n.h": "#define N 1" };
const compilations = vi.spyOn(Workers.prototype, "execute");
let cache: string;

beforeEach(() => {
  cache = mkdtempSync(join(tmpdir(), "forkbox-cache-"));
  vi.stubEnv("FORKBOX_CACHE_DIR", cache);
  compilations.mockClear();
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(cache, { recursive: true });
});

test("a repeat gives the same program and warnings without the compiler", async () => {
  const tree = { ...TREE, "n.h": "#warning old\n#define N 1" };
  const first = await compile(tree);
  expect(first.warnings).toContain("old");
  expect(await compile(tree)).toEqual(first);
  expect(compilations).toHaveBeenCalledTimes(1);
});

test("a changed header or flag is a miss", async () => {
  await compile(TREE);
  await compile({ ...TREE, "n.h": "#define N 2" });
  await compile(TREE, { flags: ["-O2"] });
  expect(compilations).toHaveBeenCalledTimes(3);
});

test("a damaged entry is a miss, and is replaced", async () => {
  const first = await compile(TREE);
  for (const entry of readdirSync(cache)) truncateSync(join(cache, entry), 100);
  expect(await compile(TREE)).toEqual(first);
  await compile(TREE);
  expect(compilations).toHaveBeenCalledTimes(2);
});

test("a cache that cannot be written is only a miss", async () => {
  writeFileSync(join(cache, "file"), "");
  vi.stubEnv("FORKBOX_CACHE_DIR", join(cache, "file", "beneath"));
  expect(await compile(TREE)).toEqual(await compile(TREE));
  expect(compilations).toHaveBeenCalledTimes(2);
});
