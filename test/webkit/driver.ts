/** Drives WebKitGTK on an X server of its own. Neither Playwright nor Puppeteer can drive that build. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { expect, vi } from "vitest";

const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
/** WebDriver's code for the key. It stays down to the end of the text. */
export const CONTROL = "\uE009";

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function launchWebKit() {
  const port = await freePort();
  // In a process group of its own, so that the X server and the browser end with it.
  const driver = spawn("xvfb-run", ["--auto-servernum", "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
  const end = () => void process.kill(-driver.pid!);

  async function send(path: string, body?: object, method = body ? "POST" : "GET") {
    const address = `http://127.0.0.1:${port}/${path}`;
    const response = await fetch(address, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }

  let session: string;
  try {
    await vi.waitFor(() => send("status"), { timeout: 60_000 });
    const alwaysMatch = { timeouts: { implicit: 60_000, script: 120_000 } };
    session = `session/${(await send("session", { capabilities: { alwaysMatch } })).sessionId}`;
  } catch (error) {
    end();
    throw error;
  }

  async function element(selector: string): Promise<string> {
    const found = await send(`${session}/element`, { using: "css selector", value: selector });
    return `${session}/element/${found[ELEMENT]}`;
  }
  const evaluate = (expression: string) =>
    send(`${session}/execute/sync`, { script: `return ${expression}`, args: [] });

  return {
    evaluate,
    goto: (url: string) => send(`${session}/url`, { url }),
    enterFrame: () => send(`${session}/frame`, { id: 0 }),
    click: async (selector: string) => send(`${await element(selector)}/click`, {}),
    type: async (selector: string, text: string) =>
      send(`${await element(selector)}/value`, { text }),
    sees: (selector: string, text: string | RegExp) =>
      expect
        .poll(() => evaluate(`document.querySelector("${selector}").textContent`), {
          timeout: 120_000,
        })
        .toMatch(text),
    close: () => send(session, undefined, "DELETE").finally(end),
  };
}
