import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { type Playground, usePlayground } from "./playground.ts";

const { open } = usePlayground();
const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

async function stepUntil(tab: Playground, text: string) {
  const status = () => tab.page.locator("#status").innerText();
  for (let before = await status(); !before.includes(text); before = await status()) {
    await tab.press("Step");
    const hasMoved = async () =>
      /^(Paused after|Exited)/.test(await status()) && (await status()) !== before;
    await expect.poll(hasMoved, { timeout: 20_000 }).toBe(true);
  }
}

test("steps go forward and back, with the terminal and the views", async () => {
  const tab = await open();
  await tab.view("Processes");
  await stepUntil(tab, "fork() = 3");
  await tab.sees("#tree", /pid 2\s+program\s+running.*pid 3\s+program\s+running/s);
  await tab.sees("#descriptors", "pid 3: fd 0,1,2");
  await stepUntil(tab, "write(1");
  await tab.prints("Hello from the parent");
  await tab.press("Step back");
  await tab.prints(/^\s*$/);
  await stepUntil(tab, "Exited");
  await tab.press("Step back");
  await tab.says("Paused");
  await tab.press("Resume");
  await tab.says("Exited with status 0.");
  await tab.prints(/^Hello from the parent of process 3\.\s+Hello from the child\.\s*$/);
});

test("zombies are in the tree, and calls can be filtered", async () => {
  const tab = await open("#zombies.c");
  await tab.view("Processes");
  await stepUntil(tab, "The child has exited");
  await tab.sees("#tree", /pid 3\s+program\s+zombie/);
  await tab.view("System calls");
  await tab.page.getByLabel("Filter the calls").fill("pid:3 exit");
  await tab.sees("#call-list", /^pid 3\s+exit\(42\) = \?$/);
});

test("an outcome replays when it is clicked, and a deadlock shows on its processes", async () => {
  const tab = await open("#jobs.c");
  await tab.press("Explore");
  await tab.sees("#verdict", /^3 outcomes in/);
  await tab.page.getByRole("button", { name: /^working started done/ }).click();
  await tab.prints(/^working\s+started\s+done/);
  await tab.page.getByRole("button", { name: /Deadlock/ }).click();
  await tab.says("Deadlock");
  await tab.view("Processes");
  await tab.sees("#tree", /deadlocked\s+pid 2 waits for a signal in sigsuspend/);
});

test("a crash and a deadlock name their file, their line and their variable", async () => {
  const tab = await open("#fork.c");
  await tab.write(`#include <pthread.h>
    #include <unistd.h>
    pthread_mutex_t left, right;
    int third(int *p) { return *p; }
    int second(void) { return third(0); }
    int first(void) { return second(); }
    void *cross(void *p) { pthread_mutex_lock(&right); pthread_mutex_lock(&left); return p; }
    int main(void) {
      if (!fork()) return first();
      pthread_t thread;
      pthread_mutex_lock(&left);
      pthread_create(&thread, 0, cross, 0);
      usleep(200000);
      pthread_mutex_lock(&right);
    }`);
  await tab.press("Run");
  await tab.prints(
    /at third \(fork.c:4\)\s+at second \(fork.c:5\)\s+at first \(fork.c:6\)\s+at main \(fork.c:9\)/,
  );
  await tab.says("Deadlock");
  await tab.view("Processes");
  await tab.sees("#tree", "mutex right, which thread 4 holds, at main (fork.c:14)");
  await tab.sees("#tree", "mutex left, which thread 2 holds, at cross (fork.c:7)");
});

test("a seed repeats a run, and limits can be changed", async () => {
  const tab = await open("#tree.c");
  const run = async (seed: string) => {
    await tab.page.getByLabel("Seed").fill(seed);
    await tab.press("Run");
    await tab.prints(/(pid.*){8}/s);
    await tab.says("Exited");
    return tab.page.locator(".xterm-rows").innerText();
  };
  const first = await run("1");
  expect(await run("2")).not.toBe(first);
  expect(await run("1")).toBe(first);
  await tab.page.getByLabel("Seed").fill("one");
  await tab.press("Run");
  await tab.says("A seed is a whole number");

  await tab.page.getByLabel("Seed").fill("");
  await tab.press("Limits");
  await tab.page.getByRole("dialog").getByLabel("Processes").fill("1");
  await tab.press("Save");
  await tab.choose("fork.c");
  await tab.press("Run");
  await tab.prints("fork: Resource temporarily unavailable");
  await tab.sees("#notices", "A fork failed at the limit of 1 process. You can raise it");

  // The field counts the user's own processes, whatever the machine keeps for the super user.
  await tab.press("Limits");
  await tab.page.getByRole("dialog").getByLabel("Processes").fill("2");
  await tab.press("Save");
  await tab.press("Run");
  await tab.says("Exited with status 0");
  expect(await tab.page.locator("#notices").textContent()).not.toContain("limit");
});

test("the keyboard reaches every part, and gets out of the editor and the terminal", async () => {
  const tab = await open();
  const { page } = tab;
  const focused = () =>
    page.evaluate(() => document.activeElement!.id || document.activeElement!.className);
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Escape");
  const visited = [];
  for (let presses = 0; presses < 3; presses++) {
    await page.keyboard.press("Tab");
    visited.push(await focused());
  }
  expect(visited).toEqual(["xterm-helper-textarea", "timeline-tab", "timeline"]);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("ArrowLeft");
  expect(await focused()).toBe("outcomes-tab");
  await tab.press("Shell");
  await tab.prints("$");
  await page.keyboard.press("Shift+Tab");
  expect(await focused()).not.toBe("xterm-helper-textarea");
});

test.each([
  ["light", 1280],
  ["dark", 375],
] as const)(
  "axe finds nothing serious in the %s theme at %i pixels",
  async (colorScheme, width) => {
    const tab = await open("#deadlock.c");
    const { page } = tab;
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await page.evaluate(AXE);
    const check = async () => {
      await page.waitForTimeout(200);
      const { violations } = await page.evaluate("axe.run()");
      const serious = violations.filter(
        ({ impact }) => impact === "serious" || impact === "critical",
      );
      expect(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      ).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
        width,
      );
    };
    await tab.press("Explore");
    await page.getByRole("button", { name: /Deadlock/ }).click();
    await tab.says("Deadlock");
    for (const view of ["Outcomes", "Timeline", "Processes", "System calls"]) {
      await tab.view(view);
      await check();
    }
    await tab.press("Limits");
    await check();
  },
);
