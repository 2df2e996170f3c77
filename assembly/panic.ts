import { kernelPanicked } from "./host";

/** Handles a failed assertion in the kernel. A guest must never be able to cause one. */
export function panic(message: string | null, file: string | null, line: u32, _column: u32): void {
  kernelPanicked(changetype<usize>(message), changetype<usize>(file), line);
  unreachable();
}
