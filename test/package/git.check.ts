import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, inject, test } from "vitest";
import { installIn, ROOT, runIn } from "./commands.ts";
import { testExampleIn } from "./example.ts";

const repository = join(inject("scratch"), "repository");
const installed = join(inject("scratch"), "from-git");
/** npm, under the oldest Node that the build accepts. */
const OLDEST_BUILDER = ["npm", "exec", "--yes", "--package=node@20.19.0", "--", "npm"];

/** A new repository of the working tree, with what is not yet committed and without what is ignored. */
async function commitWorkingTree(): Promise<void> {
  const listing = await runIn(ROOT, "git", "ls-files", "-z", "-c", "-o", "--exclude-standard");
  for (const path of listing.stdout.split("\0")) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(repository, path));
  }
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  await runIn(repository, "git", "init");
  await runIn(repository, "git", "add", "--all");
  await runIn(repository, "git", ...author, "commit", "--no-gpg-sign", "-qm", "Working tree");
}

beforeAll(async () => {
  await commitWorkingTree();
  await installIn(installed, `git+${pathToFileURL(repository)}`, OLDEST_BUILDER);
});

test("the repository has no build output, and the install builds what the tarball has", async () => {
  expect(existsSync(join(repository, "dist"))).toBe(false);
  const packages = [installed, inject("installed")].map((at) => join(at, "node_modules/forkbox"));
  expect((await runIn(ROOT, "diff", "--recursive", "--brief", ...packages)).stdout).toBe("");
});

testExampleIn(installed);
