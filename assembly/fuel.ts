// Fuel measures work: one unit is about one instruction. A guest hands its fuel to the kernel for
// the length of a system call, and the kernel takes from it what the call costs.
import { SUSPENDING } from "./abi/host";

const BYTES_PER_FUEL: u32 = 8;
const COPY_COST: u32 = 20;

/**
 * The running thread's fuel. If it is negative when a system call returns, the guest saves its
 * frames and returns to the host.
 */
export let fuel: i32 = SUSPENDING;

/**
 * Takes all the remaining fuel, so that the thread suspends. Returns the amount taken, which is
 * negative if the thread was suspending already.
 */
export function takeFuel(): i32 {
  const left = fuel;
  fuel = SUSPENDING;
  return left;
}

/** Charges the calling thread for work that the kernel does. This never makes fuel negative. */
export function chargeFuel(cost: u32): void {
  if (fuel > 0) fuel -= min(cost, u32(fuel));
}

export function chargeBytes(bytes: u32): void {
  chargeFuel(COPY_COST + bytes / BYTES_PER_FUEL);
}
