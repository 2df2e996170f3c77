import { expect, test, vi } from "vitest";
import * as platform from "#platform";
import { PROGRAM_PATH } from "../support/machine.ts";
import { machineWithMain } from "./guest.ts";

vi.mock("#platform", { spy: true });

const LOOK = `
  struct stat status;
  for (int i = 1; i < argc; i++)
    printf("%s\\n", stat(argv[i], &status) ? strerror(errno) : status.st_uid ? "the user's" : "root's");`;

async function looker() {
  const machine = await machineWithMain(LOOK);
  const look = async (...args: string[]) => (await machine.run(PROGRAM_PATH, args)).stdout;
  return { machine, look };
}

// One test, because a successful fetch is shared by all later machines.
test("/bin is fetched when it is first reached, and again after a failure", async () => {
  const loadBin = vi.mocked(platform.loadBin);
  const { machine, look } = await looker();
  expect(await look("/etc/passwd", "/usr")).toBe("root's\nroot's\n");
  expect(loadBin).not.toHaveBeenCalled();

  loadBin.mockRejectedValueOnce(new Error("offline"));
  await expect(machine.run("/bin/cc")).rejects.toThrow("cannot load /bin: offline");

  loadBin.mockRejectedValueOnce(new Error("offline"));
  await machine.fs.writeFile("/bin/gcc", "");
  expect(await look("/bin/cc", "/usr/bin/cc", "/bin/gcc")).toMatch(
    /^I.*error\nroot's\nthe user's\n$/,
  );
  expect(loadBin).toHaveBeenCalledTimes(3);
});

test("a script's interpreter is found in it, by the host and by exec", async () => {
  for (const path of ["script", PROGRAM_PATH]) {
    const machine = await machineWithMain('execl("script", "script", (char *)0);');
    await machine.fs.writeFile("script", "#!/usr/bin/ar t\n", { mode: 0o755 });
    expect((await machine.run(path)).stderr).toBe("ar: script: not an archive\n");
  }
});
