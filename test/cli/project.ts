import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const CLI = fileURLToPath(new URL("../../dist/node/cli.cjs", import.meta.url));

/** A user's folder, which lasts for one test, and the built command line to use in it. */
export class Project {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "forkbox-cli-")));

  constructor(files: Record<string, string> = {}) {
    onTestFinished(() => rmSync(this.root, { recursive: true }));
    for (const [name, contents] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), contents);
    }
  }

  path(name: string): string {
    return join(this.root, name);
  }

  start(args: string[], folder = ".") {
    const child = spawn(process.execPath, [CLI, ...args], { cwd: this.path(folder) });
    onTestFinished(() => void child.kill());
    return child;
  }

  /** Runs to the end. Without `input`, stdin stays open and silent. */
  async forkbox(args: string[], { input, folder }: { input?: string; folder?: string } = {}) {
    const child = this.start(args, folder);
    if (input !== undefined) child.stdin.end(input);
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "exit"),
    ]);
    return { status, stdout, stderr };
  }
}
