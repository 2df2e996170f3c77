// What the tests of --disk, --out and --dir share.
import { execFileSync } from "node:child_process";
import {
  BLOCK_BYTES,
  type Fields,
  formatHeader,
  paddingAfter,
} from "../../host/cli/storage/tar/header.ts";
import { formatRecords } from "../../host/cli/storage/tar/pax.ts";
import type { Project } from "./project.ts";

export const onDisk = (project: Project, script: string, ...more: string[]) =>
  project.forkbox(["sh", "--disk", "d.tar", ...more, "-c", script]);

/** Runs commands on the host, and returns their output. */
export const shell = (project: Project, script: string) =>
  execFileSync("sh", ["-ec", script], { cwd: project.root, encoding: "utf8", stdio: "pipe" });

/** As GNU tar lists them. */
export const namesOn = (project: Project, disk = "d.tar") =>
  shell(project, `tar tf ${disk}`).match(/(?<=^\.\/).+/gm) ?? [];

type Member = Fields & { data?: string | Buffer; pax?: Record<string, string> };

/** For archives that tar would not write. */
export function archiveOf(...members: Member[]): Buffer {
  const blocksOf = ({ data = "", pax, ...fields }: Member): Buffer[] => [
    ...(pax ? blocksOf({ name: "pax", type: "x", data: formatRecords(Object.entries(pax)) }) : []),
    formatHeader({ type: "0", mode: 0o644, size: data.length, ...fields }),
    Buffer.from(data),
    Buffer.alloc(paddingAfter(data.length)),
  ];
  return Buffer.concat([...members.flatMap(blocksOf), Buffer.alloc(2 * BLOCK_BYTES)]);
}

/** `odd DEPTH [NAME]` makes files that are hard to save. Without arguments, it describes them. */
export const ODD_FILES = `
  #include <fcntl.h>
  #include <stdio.h>
  #include <stdlib.h>
  #include <sys/stat.h>
  #include <unistd.h>
  int main(int argc, char **argv) {
    const char *name = argc > 2 ? argv[2] : "d";
    if (argc > 1) {
      write(creat("essay", 0644), "essay\\n", 6);
      pwrite(creat("hole", 0644), "x", 1, 1LL << 31);
      mknod("socket", S_IFSOCK | 0644, 0);
      link("/dev/null", "null");
      for (int left = atoi(argv[1]); left > 0; left--) mkdir(name, 0755), chdir(name);
      write(creat("leaf", 0644), "leaf", 4);
      return 0;
    }
    struct stat hole;
    char last = 0, leaf[5] = "";
    int depth = 0;
    stat("hole", &hole);
    pread(open("hole", O_RDONLY), &last, 1, hole.st_size - 1);
    while (chdir(name) == 0) depth++;
    read(open("leaf", O_RDONLY), leaf, 4);
    printf("%lld bytes in %lld sectors end in %c; %d deep: %s\\n", hole.st_size, hole.st_blocks, last, depth, leaf);
  }`;
