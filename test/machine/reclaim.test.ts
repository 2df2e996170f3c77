import { expect, test } from "vitest";
import { PROGRAM_PATH } from "../support/machine.ts";
import { machineWithMain } from "./guest.ts";

// Children end in turn by exit, by a signal while blocked and as orphans, all with files open.
const CHURN = `
  for (int round = 0; round < atoi(argv[1]); round++) {
    char name[32];
    sprintf(name, "file-%d", round);
    Pipe channel = new_pipe();
    pid_t child = SPAWN({
      dup(new_file(name, "some contents"));
      put(channel.writer, "one byte is read, and the rest is left");
      if (round % 8 == 1) await_byte(new_pipe());
      if (round % 8 == 2) SPAWN(_exit(0));
    });
    await_byte(channel);
    if (round % 8 == 1) MUST(kill(child, SIGKILL));
    MUST(waitpid(child, NULL, 0));
    MUST(unlink(name));
    close(channel.reader);
    close(channel.writer);
  }`;

async function statisticsAfter(rounds: number) {
  const machine = await machineWithMain(CHURN);
  const { status } = await machine.run(PROGRAM_PATH, [String(rounds)]);
  expect(status).toBe(0);
  return machine.statistics();
}

test("ten times as many processes, pipes and files leave no more behind", async () => {
  const few = await statisticsAfter(5_000);
  const many = await statisticsAfter(50_000);
  // Under three bytes for each extra round, which is less than any allocation.
  const margin = 128 * 1024;
  expect(many.kernelBytes).toBeLessThanOrEqual(few.kernelBytes + margin);
  expect(many.chargedBytes).toBeLessThanOrEqual(few.chargedBytes + margin);
  expect(many.processes).toBe(few.processes);
});
