import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { expect, test } from "vitest";

function buildOn(version: string) {
  const pretend = `Object.defineProperty(process.versions, "node", { value: "${version}" })`;
  const args = [`--import=data:text/javascript,${pretend}`, "scripts/run.js", "scripts/build.ts"];
  return spawnSync(process.execPath, [...args, "nothing"], { encoding: "utf8" });
}

test.each(["18.20.8", "20.18.3", "21.7.3", "22.11.0"])(
  "the build refuses Node %s in one line",
  (version) => {
    expect(buildOn(version)).toMatchObject({
      status: 1,
      stderr: `Building forkbox needs Node 20.19 or a later 20, or 22.12 or later. This is ${version}.\n`,
    });
  },
);

test.each(["20.19.0", "22.12.0", "24.0.0"])(
  "the build goes on to its steps in Node %s",
  (version) => {
    expect(buildOn(version).stderr).toContain('no step "nothing"');
  },
);

test("the floor that the build names is that of its tools", () => {
  const { engines } = JSON.parse(readFileSync("node_modules/vite/package.json", "utf8"));
  expect(engines.node).toBe("^20.19.0 || >=22.12.0");
});

test("the command line requires no package, which could be an ES module", () => {
  const calls = readFileSync("dist/node/main.cjs", "utf8").matchAll(/\brequire\("([^"]+)"\)/g);
  const names = [...calls].map(([, name]) => name!);
  expect(names).toContain("node:fs");
  expect(names.filter((name) => !isBuiltin(name))).toEqual([]);
});
