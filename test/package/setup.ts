import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { installIn, ROOT, runIn } from "./commands.ts";

declare module "vitest" {
  export interface ProvidedContext {
    /** A temporary folder, away from the project's node_modules. */
    scratch: string;
    tarball: string;
    /** A project that has installed the tarball. */
    installed: string;
  }
}

/** Packs and installs once for all the checks. */
export default async function setup(project: TestProject): Promise<() => void> {
  const scratch = mkdtempSync(join(tmpdir(), "forkbox-package-"));
  const remove = () => rmSync(scratch, { recursive: true, force: true });
  try {
    await runIn(ROOT, "npm", "pack", "--pack-destination", scratch);
    const tarball = join(scratch, readdirSync(scratch)[0]!);
    const installed = join(scratch, "from-tarball");
    await installIn(installed, tarball);
    project.provide("scratch", scratch);
    project.provide("tarball", tarball);
    project.provide("installed", installed);
    return remove;
  } catch (error) {
    remove();
    throw error;
  }
}
