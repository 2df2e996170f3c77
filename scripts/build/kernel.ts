import { writeAtomically } from "./files.ts";

/** Compiles assembly/ as asconfig.json says. */
export async function buildKernel(): Promise<void> {
  const asc = await import("assemblyscript/asc");
  const { error } = await asc.main(["--config", "asconfig.json"], {
    stdout: process.stderr,
    stderr: process.stderr,
    writeFile: (path, contents) => writeAtomically(path, contents),
  });
  if (error) throw error;
}
