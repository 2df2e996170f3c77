// Usage: node scripts/run.js SCRIPT.ts [ARGS…]
// Checks Node's version, installs the dependencies if any is missing, then runs a TypeScript
// file with jiti. It is the only JavaScript here, because it has to work with Node alone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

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

checkNode();
installDependencies();
const [script] = process.argv.splice(2, 1);
// jiti is imported only now, because a fresh clone did not have it a moment ago.
const { createJiti } = await import("jiti");
await createJiti(import.meta.url).import(resolve(root, script));
