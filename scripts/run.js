// Usage: node scripts/run.js SCRIPT.ts [ARGS…]
// Checks Node's version, installs the dependencies if any is missing, then bundles and runs a
// TypeScript file. It is the only JavaScript here, because it has to work with Node alone.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** The floor is Vite's. An installed package needs no build, and works on any Node 20. */
function checkNode() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  console.error(
    `Building forkbox needs Node 20.19 or a later 20, or 22.12 or later. This is ${process.versions.node}.`,
  );
  process.exit(1);
}

function installDependencies() {
  const { dependencies, devDependencies } = JSON.parse(
    readFileSync(join(root, "package.json"), "utf8"),
  );
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join(root, "node_modules", name)))) return;

  console.error("installing dependencies");
  // Without `prepare`, which would build everything whatever the script needs.
  const install =
    "npm install --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error";
  const { status } = spawnSync(install, {
    cwd: root,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Lets each file keep its own `import.meta`, so paths relative to a source survive bundling. */
const keepLocations = {
  name: "keep-locations",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8")
        .replaceAll("import.meta.url", () => JSON.stringify(pathToFileURL(path)))
        .replaceAll("import.meta.dirname", () => JSON.stringify(dirname(path))),
    }));
  },
};

async function bundle(script) {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [script],
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    write: false,
    plugins: [keepLocations],
  });
  return outputFiles[0].contents;
}

checkNode();
installDependencies();
const [script] = process.argv.splice(2, 1);
// The bundle lives inside the project so that it finds node_modules.
const bundlePath = join(root, "build", `script-${process.pid}.js`);
mkdirSync(dirname(bundlePath), { recursive: true });
writeFileSync(bundlePath, await bundle(script));
process.on("exit", () => rmSync(bundlePath, { force: true }));
await import(pathToFileURL(bundlePath));
