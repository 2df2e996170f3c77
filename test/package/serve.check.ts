import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { inject, onTestFinished, test } from "vitest";
import { launchChromium } from "../support/browsers.ts";
import { OLDEST_NODE } from "../support/oldest-node.ts";
import { Playground } from "../web/playground.ts";

const CLI = join(inject("installed"), "node_modules/forkbox/dist/node/cli.cjs");

test("serve's playground compiles, with the compiler from the dependency", async () => {
  const server = spawn(OLDEST_NODE, [CLI, "serve", "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void server.kill());
  const [address] = String(await once(server.stdout, "data")).match(/http\S+/)!;
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const tab = new Playground(await browser.newPage());
  await tab.page.goto(address);
  await tab.write("int main(void) { return 42; }");
  await tab.press("Run");
  await tab.says("Exited with status 42.");
});
