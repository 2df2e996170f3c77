import { expect, test } from "vitest";
import type { MachineEvent } from "../../host/index.ts";
import { machineWithMain } from "../machine/guest.ts";
import { PROGRAM_PATH } from "../support/machine.ts";

const BODY = `
  int ends[2], status;
  char text[8];
  if (argc > 1) return 0;
  pipe(ends);
  open("/no\\033where", O_WRONLY | O_CLOEXEC);
  write(1, (char *)16, 1);
  if (fork() == 0) {
    write(ends[1], "hi\\n", 3);
    execl(argv[0], "again", "x", NULL);
  }
  read(ends[0], text, sizeof text);
  wait(&status);
  kill(getpid(), SIGTERM);`;

test("strace shows calls, forks, signals and exits", async () => {
  const machine = await machineWithMain(BODY);
  const { stderr } = await machine.run(PROGRAM_PATH, [], { strace: true });
  const lines = stderr.replace(/0x\w{3,}/g, "X").split("\n");
  expect(lines.filter((line) => !/args_|environ_/.test(line))).toEqual([
    "[pid 2] pipe2([3, 4], 0) = 0",
    '[pid 2] openat(AT_FDCWD, "/no\\033where", O_WRONLY|O_CLOEXEC, 0666) = -1 ENOENT',
    "[pid 2] write(1, 0x10, 1) = -1 EFAULT",
    "[pid 2] fork() = 3",
    "[pid 2] read(3, <unfinished ...>",
    '[pid 3] write(4, "hi\\n", 3) = 3',
    `[pid 3] execveat(AT_FDCWD, "${PROGRAM_PATH}", ["again", "x"], X, 0) = 0`,
    "[pid 3] exit(0) = ?",
    "[pid 3] +++ exited with 0 +++",
    '[pid 2] <... read resumed> "hi\\n", 8) = 3',
    "[pid 2] wait4(-1, [exited with 0], 0, NULL) = 3",
    "[pid 2] getpid() = 2",
    "[pid 2] kill(2, SIGTERM) = 0",
    "[pid 2] --- SIGTERM {si_pid=2} ---",
    "[pid 2] +++ killed by SIGTERM +++",
    "",
  ]);
});

test("the same come as events", async () => {
  const machine = await machineWithMain(BODY);
  const events: MachineEvent[] = [];
  machine.on("syscall", (event) => event.name === "read" && events.push(event));
  machine.on("signal", (event) => events.push(event));
  await machine.run(PROGRAM_PATH);
  const file = { kind: "pipe", name: "pipe 1" };
  expect(events).toMatchObject([
    { pid: 2, thread: 2, phase: "blocked", args: ["3"], result: null, file },
    {
      phase: "resumed",
      args: ["3", '"hi\\n"', "8"],
      result: 3,
      error: null,
      data: Uint8Array.of(104, 105, 10),
    },
    { type: "signal", signal: 15, sender: 2, isCaught: false },
  ]);
});

test("descriptors show which open files are shared", async () => {
  const machine = await machineWithMain(`
    int ends[2];
    pipe2(ends, O_CLOEXEC);
    write(ends[1], "abc", 3);
    write(creat("log", 0600), "12345", 5);
    fork();
    open("log", O_RDONLY);
    pause();`);
  const settled = new Promise((resolve) => machine.on("deadlock", resolve));
  await machine.spawn(PROGRAM_PATH);
  await settled;
  const [parent, child] = [await machine.descriptors(2), await machine.descriptors(3)];
  expect(parent.slice(2)).toMatchObject([
    { fd: 2, file: { kind: "stream" } },
    { fd: 3, closesOnExec: true, file: { name: "pipe 1", isReadable: true, unreadBytes: 3 } },
    { fd: 4, file: { inode: parent[3]!.file.inode, isWritable: true } },
    { fd: 5, closesOnExec: false, file: { kind: "file", name: "log", offset: 5 } },
    { fd: 6, file: { inode: child[6]!.file.inode, offset: 0 } },
  ]);
  expect(child.map(({ file }, fd) => file.id === parent[fd]!.file.id)).toEqual([
    ...Array(6).fill(true),
    false,
  ]);
  await expect(machine.descriptors(99)).rejects.toMatchObject({ code: "ESRCH" });
  await machine.dispose();
});
