import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { Project } from "../cli/project.ts";

const CRUISER = resolve("node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
const SETTINGS = [".dependency-cruiser.js", "package.json", "tsconfig.json"];
const TARGETS = [
  "assembly/cpu/a.ts",
  "assembly/fs/a.ts",
  "assembly/ipc/a.ts",
  "host/api/a.ts",
  "host/index.ts",
  "host/kernel/a.ts",
  "host/platform/node.ts",
  "scripts/a.ts",
];

/** Checks a small tree as `npm run lint` does. Gives the status, and each error's rule and file. */
function check(files: Record<string, string>) {
  const project = new Project({
    ...Object.fromEntries(SETTINGS.map((path) => [path, readFileSync(path, "utf8")])),
    ...Object.fromEntries(TARGETS.map((path) => [path, "export class A {}"])),
    ...files,
  });
  const { status, stdout, stderr } = spawnSync(process.execPath, [CRUISER, "assembly", "host"], {
    cwd: project.root,
    env: { NO_COLOR: "1" },
    encoding: "utf8",
  });
  const errors = [...stdout.matchAll(/error (\S+): (\S+)/g)].map(([, rule, file]) => [file, rule]);
  return { status, stderr, errors: Object.fromEntries(errors) };
}

test("an import may go down, or stay in its layer", () => {
  const result = check({
    "assembly/fs/down.ts": 'import { A } from "../cpu/a"; import "./a";',
    "assembly/signal/joined.ts": 'import { A } from "../cpu/a";',
    "host/cli/down.ts": 'import "../kernel/a.ts"; import "#platform"; import "node:fs";',
    "host/web/public.ts": 'import { A } from "forkbox";',
  });
  expect(result).toEqual({ status: 0, stderr: "", errors: {} });
});

test("any other import fails, and so does a file in no layer", () => {
  const UP = "import-goes-up-or-sideways";
  const OUT = "import-leaves-its-tree";
  const PRIVATE = "playground-uses-public-library-only";
  const faults = [
    ["assembly/cpu/up.ts", 'import { A } from "../fs/a";', UP],
    ["assembly/exec/sideways.ts", 'import { A } from "../ipc/a";', UP],
    ["host/kernel/type.ts", 'import type { A } from "../api/a.ts";', UP],
    ["host/kernel/inline-type.ts", 'export type B = import("../api/a.ts").A;', UP],
    ["host/kernel/dynamic.ts", 'await import("../api/a.ts");', UP],
    ["host/kernel/export.ts", 'export * from "../api/a.ts";', UP],
    ["host/abi/alias.ts", 'import "#platform";', UP],
    ["host/api/kernel.ts", 'import "../../assembly/fs/a.ts";', OUT],
    ["host/api/script.ts", 'import "../../scripts/a.ts";', OUT],
    ["assembly/fs/host.ts", 'import "../../host/api/a";', OUT],
    ["host/web/private.ts", 'import "../api/a.ts";', PRIVATE],
    ["host/web/by-path.ts", 'import "../index.ts";', PRIVATE],
    ["host/kernels/a.ts", "export {};", "file-in-no-layer"],
    ["assembly/stray.ts", "export {};", "file-in-no-layer"],
  ];
  const { status, errors } = check(Object.fromEntries(faults));
  expect(errors).toEqual(Object.fromEntries(faults.map(([path, , rule]) => [path, rule])));
  expect(status).toBeGreaterThan(0);
});
