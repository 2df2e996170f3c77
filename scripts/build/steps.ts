import { existsSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { GENERATED_HEADERS, generateAbi, KERNEL_ABI } from "./abi/generate.ts";
import { generateInterface, KERNEL_INTERFACE } from "./abi/interface.ts";
import { buildBin } from "./bin.ts";
import { hashFiles, writeAtomically } from "./files.ts";
import { buildHost } from "./host.ts";
import { buildKernel } from "./kernel.ts";
import { buildSysroot } from "./sysroot.ts";
import { buildTypes } from "./types.ts";
import { buildWeb } from "./web.ts";

interface Step {
  /** The steps that generate its sources. They are brought up to date first. */
  readonly needs?: readonly string[];
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The value of an environment variable that affects the step's outputs. */
  readonly setting?: string;
  run(): Promise<void>;
}

const COMMON_INPUTS = ["scripts/build", "package-lock.json"];

const STEPS: Readonly<Record<string, Step>> = {
  abi: {
    inputs: ["host/abi"],
    outputs: [KERNEL_ABI, GENERATED_HEADERS],
    run: generateAbi,
  },
  interface: {
    needs: ["abi"],
    inputs: ["assembly", "host/abi", "host/rewrite/imports.ts", "host/rewrite/runtime.ts"],
    outputs: [KERNEL_INTERFACE],
    run: generateInterface,
  },
  kernel: {
    needs: ["interface"],
    inputs: ["assembly", "asconfig.json"],
    outputs: ["dist/kernel.wasm"],
    setting: process.env.FORKBOX_KERNEL_NAMES,
    run: buildKernel,
  },
  sysroot: {
    needs: ["abi"],
    inputs: [
      "guest/include",
      "guest/libc",
      "guest/probe",
      "host/abi",
      "host/toolchain",
      "host/rewrite/binary",
    ],
    outputs: ["dist/sysroot.bin", "dist/sysroot-digest.txt"],
    run: buildSysroot,
  },
  bin: {
    inputs: ["guest/bin", "dist/sysroot.bin", "host/toolchain"],
    outputs: ["dist/bin.bin"],
    run: buildBin,
  },
  host: {
    inputs: ["host", "package.json"],
    outputs: ["dist/node/cli.cjs", "dist/browser/index.js", "dist/bundler/index.js"],
    run: buildHost,
  },
  types: {
    needs: ["interface"],
    inputs: ["host", "tsconfig.json"],
    outputs: ["dist/types/index.d.ts"],
    run: buildTypes,
  },
  web: {
    inputs: [
      "host/web",
      "host/platform/download.ts",
      "examples",
      "dist/bundler",
      "dist/kernel.wasm",
      "dist/sysroot.bin",
      "dist/bin.bin",
    ],
    outputs: ["dist/web/index.html"],
    run: buildWeb,
  },
};

/** Brings the named steps, or all of them, up to date. Exits with a message if one fails. */
export async function build(names: readonly string[]): Promise<void> {
  process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
  try {
    for (const name of names.length > 0 ? names : Object.keys(STEPS)) await update(name);
  } catch (error) {
    console.error(`build failed: ${error instanceof Error ? error.message : error}`);
    process.exit(1);
  }
}

async function update(name: string): Promise<void> {
  const step = STEPS[name];
  if (!step) throw new Error(`no step "${name}"; there are ${Object.keys(STEPS).join(", ")}`);
  for (const needed of step.needs ?? []) await update(needed);

  const stamp = `build/stamps/${name}`;
  const inputs = hashFiles([...step.inputs, ...COMMON_INPUTS]) + (step.setting ?? "");
  const built = [stamp, ...step.outputs].every((path) => existsSync(path));
  if (built && readFileSync(stamp, "utf8") === inputs) return;

  console.error(`building ${name}`);
  rmSync(stamp, { force: true });
  await step.run();
  writeAtomically(stamp, inputs);
}
