import { readFileSync } from "node:fs";
import type { BuildOptions } from "esbuild";
import { hash, hashFiles, writeAtomically } from "./files.ts";

/** In two parts, or scripts/run.js would replace it. */
const OWN_URL = ["import.meta", "url"].join(".");
const VERSION_DIGITS = 16;

/** Two CommonJS files, which Node starts much sooner than a graph of ES modules. */
export async function buildCommandLine(): Promise<void> {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const bundled = await bundle("host/cli/main.ts", {
    external: Object.keys(dependencies),
    minify: true,
    footer: {
      js: `/* This holds commander.\n\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/`,
    },
    define: {
      [OWN_URL]: "OWN_URL",
      REWRITER_VERSION: versionOf(hashFiles(["host/rewrite", "host/abi"])),
    },
  });
  const main = bundled.replace(/\bimport\((?=")/g, "importModule(");
  writeAtomically("dist/node/main.cjs", main);

  const launcher = await bundle("host/cli/launch.ts", {
    banner: { js: 'const OWN_URL = require("node:url").pathToFileURL(__filename);' },
    define: { [OWN_URL]: "OWN_URL", MAIN_VERSION: versionOf(hash([main])) },
  });
  writeAtomically("dist/node/cli.cjs", launcher, 0o755);
}

const versionOf = (digest: string): string => JSON.stringify(digest.slice(0, VERSION_DIGITS));

async function bundle(entry: string, options: BuildOptions): Promise<string> {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    ...options,
    entryPoints: [entry],
    absWorkingDir: process.cwd(),
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "es2022",
    logLevel: "silent",
    write: false,
  });
  return outputFiles[0]!.text;
}
