import { execSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Frame, Page } from "playwright-core";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { listFiles } from "../../scripts/build/files.ts";
import { launchChromium } from "../support/browsers.ts";
import { DIST, ENCODING, embedding, hosted, OPEN_TO_ALL, typingAs } from "../support/hosts.ts";

const LARGEST_FILE = 25 << 20;
const SOURCE = '#include <stdio.h>\nint main(void) { printf("%d", 6 * 7); }';

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
  return () => browser.close();
});

async function visit(address: string): Promise<Page> {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(address);
  return page;
}

/** Gives the output, or the error's code and message. */
function runIn(page: Page | Frame, library: string, worker = false) {
  return page.evaluate(`import("${library}")
    .then(({ run }) => run(${JSON.stringify(SOURCE)}, { worker: ${worker} }))
    .then(({ stdout }) => stdout, ({ code, message }) => code + ": " + message)`);
}

/** A project as npm leaves it, in which the commands of docs/install.md have made `site`. */
function siteFrom(commands: string): string {
  const project = mkdtempSync(join(tmpdir(), "forkbox-site-"));
  onTestFinished(() => rmSync(project, { recursive: true }));
  cpSync(DIST, join(project, "node_modules/forkbox/dist"), {
    recursive: true,
    filter: (path) => !/(browser.clang|web.compiler)$/.test(path),
  });
  symlinkSync(join(DIST, "../node_modules/@yowasp"), join(project, "node_modules/@yowasp"));
  mkdirSync(join(project, "site"));
  execSync(commands, { cwd: project });
  return join(project, "site");
}

const tooLarge = (folder: string) =>
  listFiles(folder).filter((path) => statSync(path).size > LARGEST_FILE);

const [RECIPE = ""] =
  readFileSync(join(DIST, "../docs/install.md"), "utf8").match(/^cp -r[^`]*/m) ?? [];

test("a clone's build has no file above 25 MiB", () => {
  expect(tooLarge(DIST)).toEqual([]);
});

test("the documented recipe has no file above 25 MiB, and compiles with a wrong type", async () => {
  const site = siteFrom(RECIPE);
  expect(tooLarge(site)).toEqual([]);
  const { url } = await hosted(typingAs("text/html"), site);
  expect(await runIn(await visit(url), "/forkbox/browser/index.js")).toBe("42");
});

test("the compiler's files work as they come too, and with no type", async () => {
  const site = siteFrom(`
    cp -r node_modules/forkbox/dist site/forkbox
    cp -r node_modules/@yowasp/clang/gen site/forkbox/browser/clang`);
  const { url } = await hosted(typingAs(undefined), site);
  expect(await runIn(await visit(url), "/forkbox/browser/index.js", true)).toBe("42");
});

test("a host may add Content-Encoding: gzip", async () => {
  const { url } = await hosted(ENCODING);
  expect(await runIn(await visit(url), "/browser/index.js")).toBe("42");
});

test.each([
  [false, "HTTP 503"],
  [true, "the host has sent a web page in its place"],
])("a missing kernel is named, with a host that falls back: %s", async (fallsBack, cause) => {
  const { url, refused } = await hosted({ fallsBack });
  refused.add("kernel.wasm");
  const said = await (await visit(url)).evaluate(`import("/browser/index.js")
    .then(({ Machine }) => Machine.create({ worker: true }))
    .catch(({ code, message }) => code + ": " + message)`);
  expect(said).toBe(
    `LOAD: the kernel could not be loaded: cannot fetch ${url}kernel.wasm: ${cause}`,
  );
});

test.each(["llvm.core.wasm", "llvm-resources.tar", "sysroot.bin"])(
  "the error names a missing %s, and the next compilation fetches it",
  async (name) => {
    const { url, refused } = await hosted();
    const page = await visit(url);
    refused.add(name);
    expect(await runIn(page, "/browser/index.js")).toMatch(
      new RegExp(`^LOAD: .*/${name}: HTTP 503`),
    );
    refused.clear();
    expect(await runIn(page, "/browser/index.js")).toBe("42");
  },
);

test("the library works in an iframe without allow-same-origin", async () => {
  const { url } = await hosted(OPEN_TO_ALL);
  const [, frame] = (await visit(await embedding(url, 'sandbox="allow-scripts"'))).frames();
  expect(await frame!.evaluate("origin")).toBe("null");
  expect(await runIn(frame!, `${url}browser/index.js`, true)).toBe("42");
});

test("where such an iframe may not start a Worker, the error names the sandbox", async () => {
  const front = `<!doctype html><meta http-equiv="Content-Security-Policy" content="worker-src 'self'">`;
  const { url } = await hosted({ ...OPEN_TO_ALL, front });
  const [, frame] = (await visit(await embedding(url, 'sandbox="allow-scripts"'))).frames();
  const said = await frame!.evaluate(`import("${url}browser/index.js")
    .then(({ Machine }) => Machine.create({ worker: true }))
    .catch(({ code, message }) => code + ": " + message)`);
  expect(said).toMatch(/^LOAD: a Worker could not be started: .*add allow-same-origin/);
});
