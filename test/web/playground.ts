import { fileURLToPath } from "node:url";
import type { Browser, BrowserContext, Frame, Page } from "playwright-core";
import { beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../support/browsers.ts";
import { serveStatically } from "../support/static-server.ts";

const PATIENCE = { timeout: 60_000 };

/** A tab with the playground, as its visitor uses it. */
export class Playground {
  readonly page: Page;
  readonly #frame: Frame;

  constructor(page: Page, frame = page.mainFrame()) {
    this.page = page;
    this.#frame = frame;
  }

  press(name: string) {
    return this.#frame.getByRole("button", { name, exact: true }).click();
  }

  view(name: string) {
    return this.#frame.getByRole("tab", { name }).click();
  }

  choose(example: string) {
    return this.#frame.getByLabel("Examples").selectOption(example);
  }

  async write(source: string) {
    await this.#frame.locator(".cm-content").click();
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(source);
  }

  async type(line: string) {
    await this.page.keyboard.type(`${line}\n`);
  }

  /** Waits until the element's text matches. */
  sees(selector: string, text: string | RegExp) {
    const read = async () =>
      (await this.#frame.locator(selector).innerText()).replaceAll("\u00a0", " ");
    return expect.poll(read, PATIENCE).toMatch(text);
  }

  prints(text: string | RegExp) {
    return this.sees(".xterm-rows", text);
  }

  says(text: string | RegExp) {
    return this.sees("#status", text);
  }

  async reload() {
    await this.page.reload();
    await this.#frame.locator("#files button").first().waitFor();
  }
}

/** Serves the built site under a sub-path, and starts a browser, for the tests of one file. */
export function usePlayground() {
  let browser: Browser;
  let server: Awaited<ReturnType<typeof serveStatically>>;
  beforeAll(async () => {
    server = await serveStatically(fileURLToPath(new URL("../../dist", import.meta.url)));
    browser = await launchChromium();
    return async () => {
      await browser.close();
      server.close();
    };
  });

  /** A new visitor. The test fails if the page throws, or turns to another origin. */
  async function visitor(): Promise<BrowserContext> {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(server.url))
        faults.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    return context;
  }

  async function open(address = "", context?: BrowserContext): Promise<Playground> {
    const page = await (context ?? (await visitor())).newPage();
    await page.goto(new URL(address, `${server.url}web/`).href);
    await page.locator("#files button").first().waitFor();
    return new Playground(page);
  }

  return { open, visitor, server: () => server };
}
