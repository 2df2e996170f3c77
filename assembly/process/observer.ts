import { Link } from "../lib/list";
import { Process } from "./process";

/** Something that follows the life of a process, such as a kqueue. */
export abstract class ProcessObserver {
  readonly link: Link<ProcessObserver> = new Link<ProcessObserver>();

  forked(_child: Process): void {}

  executed(): void {}

  exited(_waitStatus: i32): void {}

  /** Even if the signal is ignored. */
  signalled(_signal: i32): void {}
}
