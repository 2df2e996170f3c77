import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { Project } from "../project.ts";

const CLI = fileURLToPath(new URL("../../../dist/node/cli.cjs", import.meta.url));
const PATIENCE = { timeout: 100_000, interval: 10 };

/** `forkbox` notes its pid, and the shell around it notes the terminal's name and modes. */
function scriptFor(commands: string): string {
  return `
    forkbox() { sh -c 'echo $$ >pid; exec "$@"' - "$NODE" "$CLI" "$@"; }
    tty >tty; stty rows 30 cols 100; stty -g >before
    ${commands}
    status=$?; stty -g >after; exit $status`;
}

/** Shell commands on a real pty, which util-linux's `script` provides. */
export class Session {
  /** What the terminal has been sent. */
  screen = "";
  readonly #project: Project;
  readonly #child;
  readonly #closed;
  #seen = 0;

  constructor(commands: string, files: Record<string, string>) {
    this.#project = new Project(files);
    this.#child = spawn("script", ["-qec", scriptFor(commands), "/dev/null"], {
      cwd: this.#project.root,
      env: { ...process.env, SHELL: "/bin/sh", NODE: process.execPath, CLI },
    });
    this.#closed = once(this.#child, "close");
    this.#child.stdout.setEncoding("utf8").on("data", (text) => {
      this.screen += text;
    });
    onTestFinished(() => void this.#child.kill("SIGKILL"));
  }

  /** Waits for text that comes after all that has been waited for. */
  async see(text: string): Promise<void> {
    await expect.poll(() => this.screen.slice(this.#seen), PATIENCE).toContain(text);
    this.#seen = this.screen.indexOf(text, this.#seen) + text.length;
  }

  async type(keys: string, answer: string): Promise<void> {
    this.#child.stdin.write(keys);
    await this.see(answer);
  }

  stty(...args: string[]): string {
    return execFileSync("stty", ["-F", this.file("tty").trim(), ...args], { encoding: "utf8" });
  }

  signal(signal: NodeJS.Signals): void {
    process.kill(Number(this.file("pid")), signal);
  }

  file(name: string): string {
    return readFileSync(this.#project.path(name), "utf8");
  }

  async end() {
    const [status] = await this.#closed;
    return { status, isRestored: this.file("after") === this.file("before") };
  }
}
