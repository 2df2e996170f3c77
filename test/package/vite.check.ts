import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { beforeAll, expect, inject, onTestFinished, test } from "vitest";
import type { RunResult } from "../../host/index.ts";
import { launchChromium } from "../support/browsers.ts";
import { hosted, typingAs } from "../support/hosts.ts";
import { environmentIn, ROOT, runIn, TOOLS } from "./commands.ts";
import { EXAMPLE, expectGreetings } from "./example.ts";

const VITE = join(TOOLS, "vite");
const SCRIPT = "echo 'int main(void) { return 5; }' >a.c; cc a.c && ./a.out; echo $?";
const COMPILER = /llvm|clang|compiler-worker|sysroot/;
const app = inject("installed");

let browser: Browser;

beforeAll(async () => {
  cpSync(join(ROOT, "test/package/app"), app, { recursive: true });
  await runIn(app, "npx", "--no", "forkbox", "cc", EXAMPLE, "-o", "fork.wasm");
  browser = await launchChromium();
  return () => browser.close();
});

/** Starts one of Vite's servers until the test ends. Gives the page's address. */
async function serve(...args: string[]): Promise<string> {
  const server = spawn(VITE, [...args, "--host", "127.0.0.1"], {
    cwd: app,
    env: environmentIn(app),
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = once(server, "exit");
  onTestFinished(async () => {
    server.kill();
    await exited;
  });
  return new Promise((resolve, reject) => {
    let said = "";
    server.stdout.on("data", (chunk) => {
      said += chunk;
      const url = /(http:\/\/127\S+)\s/.exec(said)?.[1];
      if (url) resolve(url);
    });
    exited.then(() => reject(new Error(`vite has ended: ${said}`)), reject);
  });
}

const MODES = {
  development: (base: string) => serve("dev", "--base", base, "--force"),
  async production(base: string) {
    await runIn(app, VITE, "build", "--base", base);
    return serve("preview", "--base", base);
  },
  async "production, from a host that knows no wasm,"(base: string) {
    await runIn(app, VITE, "build", "--base", base);
    return (await hosted(typingAs("application/octet-stream"), join(app, "dist"))).url;
  },
};

test.each([
  ["development", "/"],
  ["development", "/sub/path/"],
  ["production, from a host that knows no wasm,", "/"],
  ["production", "/sub/path/"],
] as const)("an app without configuration works in %s at %s", async (mode, base) => {
  const url = await MODES[mode](base);
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.goto(url);
  const call = async (action: string, ...args: unknown[]) =>
    (await page.evaluate<RunResult>(`${action}(...${JSON.stringify(args)})`)).stdout;

  const wasm = [...readFileSync(join(app, "fork.wasm"))];
  for (const worker of [false, true]) expectGreetings(await call("runWasm", wasm, worker));
  // One is the Worker's, so the list would show its other requests too.
  expect(requested.filter((address) => /kernel.*\.wasm$/.test(address))).toHaveLength(2);
  expect(requested.filter((address) => COMPILER.test(address))).toEqual([]);

  const source = readFileSync(join(app, EXAMPLE), "utf8");
  for (const worker of [false, true]) {
    expectGreetings(await call("runSource", source, worker));
    expect(await call("runShell", SCRIPT, worker)).toBe("5\n");
  }
  expect(requested.filter((address) => COMPILER.test(address))).not.toEqual([]);
  expect(requested.filter((address) => !address.startsWith(url))).toEqual([]);
});
