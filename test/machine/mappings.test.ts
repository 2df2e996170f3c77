// Each shared mapping is a copy that the kernel keeps up to date. The model is one array of bytes.
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";
import { machineWith, PROGRAM_PATH } from "../support/machine.ts";
import { propertyRuns } from "../support/seed.ts";
import { withCheckHeader } from "../support/sources.ts";

const PAGE = 4096;
const PAGES = 3;
const SLOTS = 3;
const KINDS = ["map", "drop", "store", "load", "write", "read", "truncate", "fork", "end"] as const;

interface Step {
  kind: (typeof KINDS)[number];
  slot: number;
  offset: number;
  value: number;
}

/**
 * Takes steps of four arguments. A slot is a mapping of the file from some page on. After a fork the
 * child takes the steps until it ends, and its parent then goes on from there.
 */
const PROGRAM = `
  #include "check.h"
  #include <sys/mman.h>
  enum { ${KINDS.map((kind) => kind.toUpperCase())} };
  int main(int argc, char **argv) {
    int fd = new_file("file", ""), depth = 0, last = -1;
    int *next = mmap(NULL, 4, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    volatile unsigned char *starts[${SLOTS}];
    while (1 + 4 * *next < argc) {
      char **step = argv + 1 + 4 * (*next)++;
      int kind = atoi(step[0]), slot = atoi(step[1]), offset = atoi(step[2]);
      int page = offset / ${PAGE} * ${PAGE};
      unsigned char value = atoi(step[3]);
      // Two mappings in one process agree only at certain points.
      if ((kind == STORE || kind == LOAD) && slot != last) stat_of(fd), last = slot;
      if (kind == MAP) starts[slot] = (unsigned char *)mmap(NULL, ${PAGES * PAGE} - page,
        PROT_READ | PROT_WRITE, MAP_SHARED, fd, page) - page;
      if (kind == DROP) MUST(munmap((char *)starts[slot] + page, ${PAGE}));
      if (kind == STORE) starts[slot][offset] = value;
      if (kind == LOAD) SAY("%d", starts[slot][offset]);
      if (kind == WRITE) MUST(pwrite(fd, &value, 1, offset));
      if (kind == READ) SAY("%d", MUST(pread(fd, &value, 1, offset)) ? value : -1);
      if (kind == TRUNCATE) MUST(ftruncate(fd, offset));
      if (kind == FORK && MUST(fork()) == 0) depth++;
      else if (kind == FORK) wait(NULL), last = -1;
      if (kind == END && depth > 0) _exit(0);
    }
  }`;

/** Returns the steps that touch only what is mapped and in the file, and what they print. */
function model(steps: Step[]) {
  const bytes = new Uint8Array(PAGES * PAGE);
  let size = 0;
  // For each process, the pages that each of its slots has.
  const processes = [Array.from({ length: SLOTS }, () => Array<boolean>(PAGES).fill(false))];
  const taken: Step[] = [];
  let stdout = "";
  for (const step of steps) {
    const { kind, slot, offset, value } = step;
    const slots = processes.at(-1)!;
    const pages = slots[slot]!;
    const page = Math.floor(offset / PAGE);
    if (kind === "drop" && !pages[page]) continue;
    if ((kind === "store" || kind === "load") && (!pages[page] || offset >= size)) continue;
    taken.push(step);
    if (kind === "map") pages.fill(false).fill(true, page);
    if (kind === "drop") pages[page] = false;
    if (kind === "store" || kind === "write") bytes[offset] = value;
    if (kind === "write") size = Math.max(size, offset + 1);
    if (kind === "load" || kind === "read") stdout += `${offset < size ? bytes[offset] : -1}\n`;
    if (kind === "truncate") size = offset;
    if (kind === "truncate") bytes.fill(0, size);
    if (kind === "fork") processes.push(structuredClone(slots));
    if (kind === "end" && processes.length > 1) processes.pop();
  }
  return { taken, stdout };
}

test("mappings, reads, writes and forks all see one file", async () => {
  const { wasm } = await compile(withCheckHeader(PROGRAM));
  const step = fc.record<Step>({
    kind: fc.constantFrom(...KINDS, "store", "store", "load", "load", "write"),
    slot: fc.nat(SLOTS - 1),
    offset: fc.constantFrom(0, 1, PAGE - 1, PAGE, 2 * PAGE, PAGES * PAGE - 1),
    value: fc.integer({ min: 1, max: 255 }),
  });
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 200, size: "max" }),
    async (steps) => {
      const { taken, stdout } = model(steps);
      const args = taken.flatMap((s) => [KINDS.indexOf(s.kind), s.slot, s.offset, s.value]);
      expect(await run(wasm, { args: args.map(String) })).toMatchObject({ status: 0, stdout });
    },
  );
  await fc.assert(property, propertyRuns(100));
});

// The child dies while it has mappings, has something to undo, and waits.
const CHURN = `
  #include "check.h"
  #include <mqueue.h>
  #include <sys/mman.h>
  #include <sys/msg.h>
  #include <sys/sem.h>
  #include <sys/shm.h>
  int main(int argc, char **argv) {
    for (int round = 0; round < atoi(argv[1]); round++) {
      char *pages = mmap(NULL, 3 * ${PAGE}, PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
      int segment = MUST(shmget(IPC_PRIVATE, 1, 0600)), set = MUST(semget(IPC_PRIVATE, 9, 0600));
      int queue = MUST(msgget(IPC_PRIVATE, 0600));
      mqd_t named = MUST(mq_open("/queue", O_RDWR | O_CREAT, 0600, NULL));
      MUST(mq_send(named, "left", 4, 0));
      MUST(msgsnd(queue, (long[]){1, 2}, 4, 0));
      pid_t child = SPAWN({
        *(char *)shmat(segment, NULL, 0) = 1;
        MUST(munmap(pages + ${PAGE}, 1));
        semop(set, &(struct sembuf){0, -1, SEM_UNDO}, 1);
      });
      while (MUST(semctl(set, 0, GETNCNT)) == 0) sched_yield();
      MUST(shmctl(segment, IPC_RMID, NULL));
      if (round % 2) MUST(kill(child, SIGKILL));
      else MUST(semctl(set, 0, IPC_RMID));
      MUST(waitpid(child, NULL, 0));
      if (round % 2) MUST(semctl(set, 0, IPC_RMID));
      MUST(msgctl(queue, IPC_RMID, NULL) | mq_unlink("/queue") | mq_close(named));
      MUST(munmap(pages, 3 * ${PAGE}));
    }
  }`;

test("shared objects are refunded in full", async () => {
  const machine = await machineWith((await compile(withCheckHeader(CHURN))).wasm);
  const chargedAfter = async (rounds: number) => {
    const { status } = await machine.run(PROGRAM_PATH, [String(rounds)]);
    expect(status).toBe(0);
    return (await machine.statistics()).chargedBytes;
  };
  const before = await chargedAfter(2);
  expect(await chargedAfter(200)).toBe(before);
});
