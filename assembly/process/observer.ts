// Observers are how higher layers learn of events in a process, such as fork, exec and exit,
// without the core importing those layers. A kqueue observes one process. The trace and the search
// observe all processes.
import { Link } from "../lib/list";
import { SignalInfo } from "../signal/info";
import { Process } from "./process";
import { Description } from "./resources";
import { Thread } from "./thread";

/** To watch one process, append `link` to its `observers`. To watch all, call `observeAll`. */
export abstract class Observer {
  readonly link: Link<Observer> = new Link<Observer>();

  /** The host has started the process. */
  spawned(_process: Process): void {}

  forked(_parent: Process, _child: Process): void {}

  executed(_process: Process): void {}

  /** The process is about to exit. It still has its threads, its files and its children. */
  exiting(_process: Process, _waitStatus: i32): void {}

  /** The process is now a zombie, and its parent has not been told yet. */
  exited(_process: Process, _waitStatus: i32): void {}

  /** A signal has been sent. This is called even if the signal is ignored. */
  signalSent(_target: Thread, _signal: i32): void {}

  /** The thread is about to act on a signal. */
  signalTaken(_thread: Thread, _info: SignalInfo, _isCaught: bool): void {}

  /** The thread has crashed, and is about to act on the signal. */
  faulted(_thread: Thread, _info: SignalInfo, _isCaught: bool): void {}

  /** A `DeferredCall` has its result. */
  callFinished(_thread: Thread, _result: i32): void {}

  /** A descriptor is about to be closed. Only observers added with `observeAll` get this call. */
  closing(_file: Description): void {}
}

const ofAll: Observer[] = [];

export function observeAll(observer: Observer, isOn: bool = true): void {
  const index = ofAll.indexOf(observer);
  if (isOn && index < 0) ofAll.push(observer);
  if (!isOn && index >= 0) ofAll.splice(index, 1);
}

/**
 * Returns the observers to notify. The process's own list is copied, because an observer may remove
 * itself when it is called.
 */
function observersOf(process: Process): Observer[] {
  return process.observers.length === 0 ? ofAll : process.observers.toArray().concat(ofAll);
}

export function announceSpawn(process: Process): void {
  const observers = observersOf(process);
  for (let i = 0; i < observers.length; i++) observers[i].spawned(process);
}

export function announceFork(parent: Process, child: Process): void {
  const observers = observersOf(parent);
  for (let i = 0; i < observers.length; i++) observers[i].forked(parent, child);
}

export function announceExec(process: Process): void {
  const observers = observersOf(process);
  for (let i = 0; i < observers.length; i++) observers[i].executed(process);
}

export function announceExiting(process: Process, waitStatus: i32): void {
  const observers = observersOf(process);
  for (let i = 0; i < observers.length; i++) observers[i].exiting(process, waitStatus);
}

export function announceExit(process: Process, waitStatus: i32): void {
  const observers = observersOf(process);
  for (let i = 0; i < observers.length; i++) observers[i].exited(process, waitStatus);
}

export function announceSending(target: Thread, signal: i32): void {
  const observers = observersOf(target.process);
  for (let i = 0; i < observers.length; i++) observers[i].signalSent(target, signal);
}

export function announceDelivery(thread: Thread, info: SignalInfo, isCaught: bool): void {
  const observers = observersOf(thread.process);
  for (let i = 0; i < observers.length; i++) observers[i].signalTaken(thread, info, isCaught);
}

export function announceFault(thread: Thread, info: SignalInfo, isCaught: bool): void {
  const observers = observersOf(thread.process);
  for (let i = 0; i < observers.length; i++) observers[i].faulted(thread, info, isCaught);
}

export function announceResult(thread: Thread, result: i32): void {
  const observers = observersOf(thread.process);
  for (let i = 0; i < observers.length; i++) observers[i].callFinished(thread, result);
}

export function announceClosing(file: Description): void {
  for (let i = 0; i < ofAll.length; i++) ofAll[i].closing(file);
}
