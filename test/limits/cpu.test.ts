import fc from "fast-check";
import { expect, test } from "vitest";
import { CpuMeter } from "../../host/time/cpu-meter.ts";
import { Project } from "../cli/project.ts";
import { propertyRuns } from "../support/seed.ts";

const MILLISECOND = 1e6;

test("the meter bills what the thread has had, however it is interrupted and however coarse the count", () => {
  const run = fc.record({
    work: fc.integer({ min: 1, max: 2000 }),
    away: fc.constantFrom(0, 0, 3, 500),
  });
  const runs = fc.array(run, { minLength: 200, maxLength: 400 });
  const property = fc.property(runs, fc.constantFrom(1, 4e6, 15.6e6), (runs, step) => {
    let [used, billed] = [0, 0];
    const meter = new CpuMeter(() => Math.floor(used / step) * step);
    meter.measure(() => {
      for (const { work, away } of runs) {
        used += work * 1000;
        billed += meter.bill(work * 1000 + away * MILLISECOND);
      }
    });
    expect(Math.abs(billed - used)).toBeLessThan(21 * MILLISECOND);
  });
  fc.assert(property, propertyRuns(100));
});

test("time in which forkbox is stopped counts neither for --cpu nor on the guest's clock", async () => {
  const source = `
    #include <stdio.h>
    #include <time.h>
    int main(void) {
      // It goes on until one pass has taken over a second by the wall, and nearly all of a pass is computing.
      struct timespec before, after;
      clock_gettime(CLOCK_MONOTONIC, &after);
      puts("ready"), fflush(stdout);
      do {
        before = after;
        for (volatile int i = 0; i < 1000000; i++) {}
        clock_gettime(CLOCK_MONOTONIC, &after);
      } while (after.tv_sec - before.tv_sec < 2);
      return clock() > 2 * CLOCKS_PER_SEC;
    }`;
  const child = new Project({ "a.c": source }).start(["run", "--cpu", "2", "a.c"]);
  await new Promise((resolve) => child.stdout.once("data", () => setTimeout(resolve, 50)));
  child.kill("SIGSTOP");
  setTimeout(() => child.kill("SIGCONT"), 3000);
  expect(await new Promise((resolve) => child.on("exit", resolve))).toBe(0);
});
