import { rmSync } from "node:fs";
import { SUBJECTS } from "../../../host/abi/subjects.ts";
import { writeAtomically } from "../files.ts";
import { cHeaders } from "./c-headers.ts";
import { kernelSource } from "./kernel-source.ts";
import { syscallHeader } from "./syscall-header.ts";

export const KERNEL_ABI = "assembly/abi";
export const GENERATED_HEADERS = "build/abi/include";

/** Writes the description in host/abi/ as the kernel's lowest layer, and as C headers. */
export async function generateAbi(): Promise<void> {
  for (const folder of [KERNEL_ABI, GENERATED_HEADERS])
    rmSync(folder, { recursive: true, force: true });
  for (const [name, subject] of Object.entries(SUBJECTS))
    writeAtomically(`${KERNEL_ABI}/${name}.ts`, kernelSource(subject));
  const headers = { ...cHeaders(Object.values(SUBJECTS)), "forkbox/syscalls.h": syscallHeader() };
  for (const [path, text] of Object.entries(headers))
    writeAtomically(`${GENERATED_HEADERS}/${path}`, text);
}
