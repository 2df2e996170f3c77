import { cpSync, existsSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { listFiles } from "../../scripts/build/files.ts";
import { ROOT, runIn, TOOLS } from "./commands.ts";
import { testExampleIn } from "./example.ts";

const installed = inject("installed");
const PACKAGE = join(installed, "node_modules/forkbox");

testExampleIn(installed);

test("publint has nothing to say", async () => {
  const { stdout } = await runIn(ROOT, join(TOOLS, "publint"), "--strict", inject("tarball"));
  expect(stdout).toContain("All good");
});

test("the tarball is small, and the optional peer is not installed", () => {
  expect(statSync(inject("tarball")).size).toBeLessThan(4 << 20);
  expect(existsSync(join(installed, "node_modules/@wasmer/wasi"))).toBe(false);
});

test("whatever the code imports is a dependency", () => {
  const { dependencies } = JSON.parse(readFileSync(join(PACKAGE, "package.json"), "utf8"));
  const imported = listFiles(join(PACKAGE, "dist"))
    .filter((path) => path.endsWith(".js") && !path.includes("dist/web/"))
    .flatMap((path) => [
      ...readFileSync(path, "utf8").matchAll(
        /(?:^(?:import .*|}) from |\bimport\()"((?:@[\w-]+\/)?\w[\w:-]*)/gm,
      ),
    ])
    .map((match) => match[1]!)
    .filter((name) => !isBuiltin(name));
  expect(imported).toContain("comlink");
  expect(Object.keys(dependencies)).toEqual(expect.arrayContaining(imported));
});

test.each([
  ["Node", { module: "nodenext", lib: ["es2022"], types: ["node"] }],
  ["a bundler", { module: "preserve", lib: ["es2022", "dom"], types: [] }],
])("the types pass a strict tsc for %s", async (_, options) => {
  // Outside the Vite app, whose page would be reloaded when a tsconfig.json appears.
  const folder = join(inject("scratch"), options.module);
  cpSync(join(ROOT, "test/package/consumer"), folder, { recursive: true });
  cpSync(join(installed, "package.json"), join(folder, "package.json"));
  symlinkSync(join(installed, "node_modules"), join(folder, "node_modules"));
  const typeRoots = [join(ROOT, "node_modules/@types")];
  const compilerOptions = { ...options, typeRoots, target: "es2022", strict: true, noEmit: true };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  expect((await runIn(folder, join(TOOLS, "tsc"))).stdout).toBe("");
});
