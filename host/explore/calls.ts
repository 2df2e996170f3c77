/**
 * The resources that each system call touches. A call that is not listed here is taken to touch
 * everything, which costs extra runs but loses no outcome. The kernel itself reports what closing a
 * file, exiting and signalling touch, whichever call causes them.
 */
import { Resource, Use } from "../abi/constants/host.ts";
import type { CallArguments } from "../kernel/guest-imports.ts";
import type { KernelExports } from "../kernel/kernel-exports.ts";
import type { Footprint } from "./footprint.ts";

const names = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** Calls that only a call which touches everything can affect. */
const OWN = names(`
  proc_exit fd_close fd_renumber dup3 fd_fdstat_get sched_yield clock_nanosleep pause`);

const READS = names("fd_read fd_pread fd_seek fd_tell");
const WRITES = names("fd_write fd_pwrite");
const NUMBERED = names("fork vfork pipe2 random_get");
/** The last four are here because they can change what happens when a child exits. */
const ON_CHILDREN = names("wait4 waitid sigaction sigprocmask sigreturn longjmp");

/** After one of these, steps may affect each other in ways that footprints do not show. */
const ENTANGLING = names(`
  rfork setsid setpgid setrlimit setsetting kqueue1 mq_notify sem_operate ioctl socket socketpair
  thread_create map_shared shm_attach`);

/** After one of these, steps are too coarse to find everything. */
export const BEYOND_STEPS: Readonly<Record<string, string>> = {
  thread_create: "threads can be preempted between calls, and that was only sampled",
  map_shared:
    "processes that share memory can be preempted between calls, and that was only sampled",
  shm_attach:
    "processes that share memory can be preempted between calls, and that was only sampled",
  clock_settime: "the program sets the clock",
};

export const entangles = (name: string): boolean => ENTANGLING.has(name);

/** Adds what a call will touch to the footprint. Called before the call is made. */
export function noteCall(
  footprint: Footprint,
  kernel: KernelExports,
  name: string,
  args: CallArguments,
): void {
  if (READS.has(name) || WRITES.has(name)) kernel.noteTransfer(Number(args[0]), WRITES.has(name));
  else if (NUMBERED.has(name)) footprint.touch(Resource.Numbers);
  else if (ON_CHILDREN.has(name)) footprint.touch(Resource.Children, kernel.currentPid());
  else if (name === "getppid") footprint.touch(Resource.Parent, kernel.currentPid(), Use.Observe);
  else if (!OWN.has(name)) footprint.touch(Resource.Everything);
}
