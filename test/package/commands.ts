import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** The project's own tools, such as tsc and vite. */
export const TOOLS = join(ROOT, "node_modules/.bin");

/** What npm and vitest have added for this project. */
const ADDED = /^(npm_(?!config_(registry|cache|userconfig)$)|INIT_CWD$|NODE_ENV$|VITEST)/;

/** The environment of a user's shell. The compiler's cache starts empty in each folder. */
export function environmentIn(folder: string): NodeJS.ProcessEnv {
  const { PATH = "", FORKBOX_OBJECT_CACHE } = process.env;
  const path = PATH.split(delimiter).filter((entry) => entry !== TOOLS);
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ADDED.test(name))),
    PATH: path.join(delimiter),
    NO_COLOR: "1",
    FORKBOX_CACHE_DIR: join(folder, "node_modules/.cache/forkbox"),
    FORKBOX_OBJECT_CACHE: FORKBOX_OBJECT_CACHE || join(ROOT, "build/objects"),
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    npm_config_update_notifier: "false",
  };
}

/** Rejects, with all that was printed, unless the command succeeds. */
export function runIn(folder: string, command: string, ...args: string[]) {
  return new Promise<{ stdout: string; stderr: string }>((resolve, reject) => {
    const options = { cwd: folder, env: environmentIn(folder) };
    execFile(command, args, options, (error, stdout, stderr) =>
      error ? reject(new Error(error.message + stdout)) : resolve({ stdout, stderr }),
    ).stdin?.end();
  });
}

/** Makes a project whose only dependency is `specifier`. `npm` is the command that installs it. */
export async function installIn(
  folder: string,
  specifier: string,
  [npm, ...args] = ["npm"],
): Promise<void> {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await runIn(folder, npm!, ...args, "install", specifier);
}
