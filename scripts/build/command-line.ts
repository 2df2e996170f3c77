import { readdirSync, readFileSync } from "node:fs";
import type { BuildOptions, Plugin } from "esbuild";
import { hash, hashFiles, writeAtomically } from "./files.ts";

/** Written in two parts, or scripts/run.js would replace the expression in this file. */
const OWN_URL = ["import.meta", "url"].join(".");
const VERSION_DIGITS = 16;

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/**
 * Node cannot `require` an ES module before 20.19, so a package is either loaded by `import()` or
 * goes into the bundle.
 */
const importedLater: Plugin = {
  name: "imported-later",
  setup(build) {
    build.onResolve({ filter: /^(@|\w[\w-]*(\/|$))/ }, ({ kind, path }) =>
      kind === "dynamic-import" ? { path, external: true } : undefined,
    );
  },
};

/** Two CommonJS files, which Node starts much sooner than a graph of ES modules. */
export async function buildCommandLine(): Promise<void> {
  const bundled = await bundle("host/cli/main.ts", {
    plugins: [importedLater],
    minify: true,
    define: {
      [OWN_URL]: "OWN_URL",
      REWRITER_VERSION: versionOf(hashFiles(["host/rewrite", "host/abi"])),
    },
  });
  const main = bundled.text.replace(/\bimport\((?=")/g, "importModule(");
  writeAtomically("dist/node/main.cjs", main);
  writeAtomically("dist/node/licenses.md", licensesOf(bundled.inputs));

  const launcher = await bundle("host/cli/launch.ts", {
    banner: { js: 'const OWN_URL = require("node:url").pathToFileURL(__filename);' },
    define: { [OWN_URL]: "OWN_URL", MAIN_VERSION: versionOf(hash([main])) },
  });
  writeAtomically("dist/node/cli.cjs", launcher.text, 0o755);
}

const versionOf = (digest: string): string => JSON.stringify(digest.slice(0, VERSION_DIGITS));

function licensesOf(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((path) => path.match(PACKAGE_FOLDER)?.[0] ?? []));
  const sections = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
    return `## ${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  return ["# The packages in main.cjs\n", ...sections].join("\n");
}

async function bundle(
  entry: string,
  options: BuildOptions,
): Promise<{ text: string; inputs: string[] }> {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: [entry],
    absWorkingDir: process.cwd(),
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "es2022",
    logLevel: "silent",
    metafile: true,
    write: false,
  });
  return { text: outputFiles[0]!.text, inputs: Object.keys(metafile.inputs) };
}
