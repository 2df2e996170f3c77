import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launchFirefox } from "../support/browsers.ts";
import { serveStatically } from "../support/static-server.ts";

/** As text, for the test runner would change `import` in a function. */
const COMPILE_BOTH = `(async () => {
  const { compile } = await import("/browser/index.js");
  const deep = await compile("int main(void) { " + "if (1) ; else ".repeat(50000) + "; }").catch((error) => error);
  const { wasm } = await compile("int a[6000][6000] = {1}; int main(int n, char **v) { return a[n][n]; }");
  return { code: deep.code, message: deep.message, isSmall: wasm.length < 10000 };
})()`;

test("in Firefox, deep nesting is a compile error, and a large array stays small", async () => {
  const server = await serveStatically(fileURLToPath(new URL("../../dist", import.meta.url)));
  const browser = await launchFirefox();
  onTestFinished(async () => {
    await browser.close();
    server.close();
  });
  const page = await browser.newPage();
  await page.goto(`${server.url}web/`);
  expect(await page.evaluate(COMPILE_BOTH)).toEqual({
    code: "COMPILE",
    message: expect.stringContaining("nested too deeply"),
    isSmall: true,
  });
});
