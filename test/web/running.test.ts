import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { usePlayground } from "./playground.ts";

const { open, server } = usePlayground();
const fetchedSince = (count: number) => server().requested.slice(count);

test("the first output needs under 3 MB, and no compiler", async () => {
  const before = server().requested.length;
  const tab = await open();
  await tab.press("Run");
  await tab.prints(/parent of process 3\.\s+Hello from the child/);
  await tab.says("Exited with status 0.");
  await tab.sees("#moments", /pid 2\s+forks pid 3.*pid 3\s+prints\s+Hello from the child/s);
  const sizeOf = (path: string) =>
    statSync(new URL(`../../dist${path.replace(/\/$/, "/index.html")}`, import.meta.url)).size;
  expect(fetchedSince(before).reduce((sum, path) => sum + sizeOf(path), 0)).toBeLessThan(3e6);
  expect(fetchedSince(before).join()).not.toMatch(/compiler|sysroot/);
});

test("editing: a failed download, a compile error, input, ^C, and a later visit", async () => {
  const tab = await open();
  const { page } = tab;
  server().refused.add("llvm-resources.tar.gzip");
  await tab.write("int main(void) {\n  return missing;\n}");
  await page.keyboard.press("Control+Enter");
  await tab.sees("#notices", "The compiler could not be downloaded");
  server().refused.clear();
  await tab.press("Retry");
  await page.getByRole("progressbar").waitFor();
  await tab.says("It does not compile.");
  await tab.sees(".cm-line:nth-child(2) .cm-lintRange-error", /^missing$/);
  await tab.prints("undeclared identifier");

  const before = server().requested.length;
  await tab.write(`#include <stdio.h>
    int main(void) { int n; puts("<b>n?</b>"); scanf("%d", &n); printf("= %d\\n", 2 * n); for (;;); }`);
  await page.waitForTimeout(200);
  await tab.reload();
  await tab.press("Run");
  await tab.prints("<b>n?</b>");
  await tab.type("21");
  await tab.prints("= 42");
  await page.keyboard.press("Control+C");
  await tab.says("Killed by SIGINT.");
  await tab.sees("#moments", "<b>n?</b>");
  expect(fetchedSince(before).join()).not.toMatch(/gzip/);

  await tab.press("Shell");
  await tab.prints("$");
  await tab.type("echo 'int main() { return 6 * 7; }' >a.c && cc a.c; ./a.out; echo status $?");
  await tab.prints("status 42");
});

test("the shell has the editor's files, job control and the terminal's size", async () => {
  const tab = await open();
  await tab.press("Shell");
  await tab.prints("$");
  await tab.type("head -1 fork.c; sleep 100");
  await tab.prints("One call, two returns");
  await tab.sees("#moments", /executes\s+sleep 100/);
  await tab.page.keyboard.press("Control+Z");
  await tab.prints("Stopped");
  await tab.view("Processes");
  await tab.sees("#tree", /sleep 100\s+stopped/);

  await tab.write("edited since");
  await tab.page.locator("#terminal").click();
  await tab.type("trap 'echo re''sized' WINCH; cat fork.c; echo; while :; do sleep 0.1; done");
  await tab.prints("edited since");
  await tab.page.keyboard.press("Control+C");
  await tab.page.setViewportSize({ width: 1000, height: 700 });
  await expect
    .poll(
      async () => {
        await tab.type("");
        return tab.page.locator(".xterm-rows").innerText();
      },
      { timeout: 20_000 },
    )
    .toMatch("resized");
});

test("a fork bomb and a flood leave the page responsive and bounded, and a run follows", async () => {
  const tab = await open();
  const { page } = tab;
  const longestPause = () =>
    page.evaluate(async () => {
      let longest = 0;
      for (let ticks = 0, last = performance.now(); ticks < 30; ticks++, last = performance.now()) {
        await new Promise((resolve) => setTimeout(resolve, 30));
        longest = Math.max(longest, performance.now() - last);
      }
      return longest;
    });
  await tab.choose("bomb.c");
  await tab.press("Run");
  await tab.prints("The bomb is defused.");

  for (const command of ["b() { while :; do b & done; }; b 2>/dev/null", "yes flood"]) {
    await tab.press("Shell");
    await tab.prints("$");
    await tab.type(command);
    for (const view of ["Timeline", "Processes", "System calls"]) {
      await tab.view(view);
      // Far above what is usual. It tells a page that answers from one that hangs.
      expect(await longestPause()).toBeLessThan(5000);
    }
    expect(await page.locator("#inspector li").count()).toBeLessThan(1000);
    await tab.press("Stop");
    await tab.says("you stopped it");
  }
  await tab.choose("fork.c");
  await tab.press("Run");
  await tab.prints("Hello from the child.");
});
