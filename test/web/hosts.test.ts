import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { beforeAll, onTestFinished, test } from "vitest";
import { launchChromium } from "../support/browsers.ts";
import { DIST, ENCODING, embedding, hosted, OPEN_TO_ALL, typingAs } from "../support/hosts.ts";
import { Playground } from "./playground.ts";

const SOURCE = "int main(void) { return 42; }";

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
  return () => browser.close();
});

async function visit(address: string, prelude = ""): Promise<Page> {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.addInitScript(prelude);
  await page.goto(address);
  return page;
}

async function embedded(address: string, attributes: string): Promise<Playground> {
  const page = await visit(await embedding(address, attributes));
  return new Playground(page, page.frames()[1]);
}

async function expectToCompile(tab: Playground): Promise<void> {
  await tab.write(SOURCE);
  await tab.press("Run");
  await tab.says("Exited with status 42.");
}

test("it compiles from a host that gives no type, and adds Content-Encoding: gzip", async () => {
  const { url } = await hosted({
    headers: (...file) => ({
      ...typingAs(undefined).headers!(...file),
      ...ENCODING.headers!(...file),
    }),
  });
  await expectToCompile(new Playground(await visit(`${url}web/`)));
});

test("it says which of the compiler's files the host lacks", async () => {
  const { url, refused } = await hosted({ fallsBack: true });
  refused.add("llvm.core.wasm.gzip");
  const tab = new Playground(await visit(`${url}web/`));
  await tab.write(SOURCE);
  await tab.press("Run");
  await tab.sees("#notices", "llvm.core.wasm.gzip: the host has sent a web page in its place");
});

test("it works in an iframe that allows only scripts, if the host allows any origin", async () => {
  const { url } = await hosted(OPEN_TO_ALL);
  const tab = await embedded(`${url}web/#pipeline.c`, 'sandbox="allow-scripts"');
  await tab.sees("#notices", "storage cannot be used");
  await tab.press("Back to my files");
  await tab.press("New");
  await tab.press("Create");
  await tab.sees("#files [aria-current=true]", "main.c");
  await expectToCompile(tab);
});

test("with any other host, such an iframe says what it lacks", async () => {
  const tab = await embedded(`${(await hosted()).url}web/?compact`, 'sandbox="allow-scripts"');
  await tab.sees("body", /^The playground could not start\..* Add allow-same-origin/);
});

test("it says why it cannot start from a file, or with scripts of the wrong type", async () => {
  const fromFile = new Playground(await visit(pathToFileURL(`${DIST}/web/index.html`).href));
  await fromFile.sees("body", /^The playground could not start\. It has to come from a web server/);
  const { url } = await hosted({
    headers: (path) => (path.endsWith(".js") ? { "content-type": "text/plain" } : {}),
  });
  await new Playground(await visit(`${url}web/`)).sees("body", "does not serve it as JavaScript");
});

test("it runs where every use of storage throws", async () => {
  const prelude = `
    const refuse = () => { throw new DOMException("The operation is insecure.", "SecurityError"); };
    for (const name of ["localStorage", "sessionStorage", "indexedDB", "caches"])
      Object.defineProperty(window, name, { get: refuse });
    window.BroadcastChannel = function () { refuse(); };
    history.pushState = history.replaceState = refuse;`;
  const tab = new Playground(await visit(`${(await hosted()).url}web/#pipeline.c`, prelude));
  await tab.press("Dark");
  await tab.press("Back to my files");
  await tab.sees("#files", "fork.c");
  await tab.press("Run");
  await tab.says("Exited with status 0.");
});

test.each([
  ["a page", async (address: string) => new Playground(await visit(address))],
  ["an iframe that is not allowed the clipboard", (address: string) => embedded(address, "")],
])("Share copies its link in %s", async (_, open) => {
  const { url } = await hosted();
  const tab = await open(`${url}web/`);
  await tab.press("Share");
  await tab.press("Copy");
  await tab.write("");
  await tab.page.keyboard.press("ControlOrMeta+V");
  await tab.sees(".cm-content", `${url}web/#v1.`);
});
