import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../host/index.ts";
import { launchChromium } from "../support/browsers.ts";
import { serveStatically } from "../support/static-server.ts";

/** Runs in the page. Gives what was printed. */
const RUN = `async (worker, path, args, wasm) => {
  const { Machine } = await import("/browser/index.js");
  const files = wasm ? { [path]: Uint8Array.from(wasm) } : {};
  const machine = await Machine.create({ files, worker });
  const { stdout, stderr } = await machine.run(path, args, { timeoutSeconds: 100 });
  return stdout + stderr;
}`;

test.each([false, true])(
  "the shell and the compiler are fetched only when used, with worker: %s",
  async (worker) => {
    const server = await serveStatically(fileURLToPath(new URL("../../dist", import.meta.url)));
    const browser = await launchChromium();
    onTestFinished(async () => {
      await browser.close();
      server.close();
    });
    const page = await browser.newPage();
    await page.goto(server.url);
    const run = (...args: unknown[]) =>
      page.evaluate(`(${RUN})(...${JSON.stringify([worker, ...args])})`);
    const extras = () =>
      server.requested.filter((path) => /\.bin$|clang|compiler-worker/.test(path));

    const { wasm } = await compile('#include <stdio.h>\nint main(void) { puts("plain"); }');
    expect(await run("plain", [], [...wasm])).toBe("plain\n");
    expect(extras()).toEqual([]);
    expect(server.requested.includes("/browser/machine-worker.js")).toBe(worker);

    expect(await run("/bin/sh", ["-c", "echo $((6 * 7))"])).toBe("42\n");
    expect(extras()).toEqual(["/bin.bin"]);

    const script = "echo 'int main(void) { return 5; }' >a.c; cc a.c && ./a.out; echo $?";
    expect(await run("/bin/sh", ["-c", script])).toBe("5\n");
  },
);
