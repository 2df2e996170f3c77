import { EAGAIN, EIDRM, ENOMEM, ERANGE } from "../../abi/errno";
import { IPC_NOWAIT, SEM_UNDO, SemaphoreOperation, SetStatus } from "../../abi/ipc";
import { currentProcess } from "../../cpu/context";
import { chargeFuel } from "../../fuel";
import { List } from "../../lib/list";
import { charge, refund } from "../../memory/budget";
import { blankStruct, UserPointer, writeStruct } from "../../memory/user";
import { Observer } from "../../process/observer";
import { Process } from "../../process/process";
import { failAll, Request } from "../request";
import { IpcObject, IpcTable, secondsNow } from "./object";

const SEMMNI = 32_000;
export const SEMVMX = 32_767;
/** What a blocked `Batch` or an `Undo` is charged to the budget, in addition to its array. */
const RECORD_BYTES = 256;
const OPERATION_COST: u32 = 20;
/** The result of operations that have to wait. */
export const MUST_WAIT = 1;

export const semaphoreSets = new IpcTable<SemaphoreSet>(SEMMNI);

/** One call of semop. Its operations happen all at once, or not at all. */
export class Batch extends Request {
  readonly bytes: ArrayBuffer;
  undo: Undo | null = null;
  /** While the call is blocked, the index of the operation that cannot proceed. */
  obstacle: i32 = 0;

  constructor(readonly length: i32) {
    super();
    this.bytes = new ArrayBuffer(length * offsetof<SemaphoreOperation>());
  }

  at(position: i32): SemaphoreOperation {
    return changetype<SemaphoreOperation>(
      changetype<usize>(this.bytes) + position * offsetof<SemaphoreOperation>(),
    );
  }

  some(test: (operation: SemaphoreOperation) => bool): bool {
    for (let i = 0; i < this.length; i++) if (test(this.at(i))) return true;
    return false;
  }

  get alters(): bool {
    return this.some((operation: SemaphoreOperation): bool => operation.change !== 0);
  }

  get isUndone(): bool {
    return this.some((operation: SemaphoreOperation): bool => (operation.flags & SEM_UNDO) !== 0);
  }

  wait(line: List<Request>, restarts: bool): i32 {
    if (!charge(RECORD_BYTES + this.bytes.byteLength)) return -ENOMEM;
    const result = super.wait(line, restarts);
    // Calls that only wait for zero go first. Other calls could raise the value before they saw it.
    if (!this.alters) line.prepend(this.link, this);
    return result;
  }

  waiterLeft(): void {
    super.waiterLeft();
    refund(RECORD_BYTES + this.bytes.byteLength);
  }
}

/** One process's SEM_UNDO adjustments, which are added to the semaphores when it exits. */
class Undo extends Observer {
  readonly adjustments: Int16Array;

  constructor(
    private readonly set: SemaphoreSet,
    readonly pid: i32,
  ) {
    super();
    this.adjustments = new Int16Array(set.count);
  }

  exited(_process: Process, _waitStatus: i32): void {
    this.set.applyUndo(this);
  }
}

export class SemaphoreSet extends IpcObject {
  readonly values: Uint16Array;
  /** The process that last used each semaphore. */
  readonly lastUsers: Int32Array;
  readonly waiting: List<Request> = new List<Request>();
  private readonly undos: Map<i32, Undo> = new Map<i32, Undo>();
  private operated: i64 = 0;

  constructor(readonly count: i32) {
    super();
    chargeFuel(count);
    this.values = new Uint16Array(count);
    this.lastUsers = new Int32Array(count);
  }

  get extraBytes(): i32 {
    return this.values.byteLength + this.lastUsers.byteLength;
  }

  /** Tries a batch for the current process. Returns 0, an error or MUST_WAIT. */
  operate(batch: Batch): i32 {
    if (batch.isUndone) {
      batch.undo = this.ownUndo();
      if (!batch.undo) return -ENOMEM;
    }
    const result = this.attempt(batch);
    if (result === 0 && batch.alters) this.serveWaiting();
    return result;
  }

  /** Sets the semaphores from `first` on, and clears every process's undo adjustments for them. */
  assign(first: i32, values: Uint16Array): void {
    const end = first + values.length;
    this.values.set(values, first);
    this.lastUsers.fill(currentProcess().pid, first, end);
    const undos = this.undos.values();
    chargeFuel(undos.length * values.length);
    for (let i = 0; i < undos.length; i++) undos[i].adjustments.fill(0, first, end);
    this.changed = secondsNow();
    this.serveWaiting();
  }

  /** Counts the threads that wait for a semaphore to be zero (`forZero`) or to increase. */
  countWaiting(index: i32, forZero: bool): i32 {
    let count = 0;
    chargeFuel(this.waiting.length * OPERATION_COST);
    for (let link = this.waiting.first; link; link = link!.next) {
      const batch = link.item as Batch;
      const obstacle = batch.at(batch.obstacle);
      if (i32(obstacle.index) === index && (obstacle.change === 0) === forZero) count++;
    }
    return count;
  }

  applyUndo(undo: Undo): void {
    for (let i = 0; i < this.count; i++) {
      if (undo.adjustments[i] === 0) continue;
      this.values[i] = min(max(i32(this.values[i]) + undo.adjustments[i], 0), SEMVMX);
      this.lastUsers[i] = undo.pid;
    }
    this.dropUndo(undo);
    this.serveWaiting();
  }

  writeStatus(to: UserPointer): i32 {
    const status = blankStruct<SetStatus>();
    this.describe(status);
    status.operated = this.operated;
    status.changed = this.changed;
    status.count = this.count;
    return writeStruct(to, status);
  }

  remove(): void {
    semaphoreSets.delete(this);
    failAll(this.waiting, -EIDRM);
    const undos = this.undos.values();
    for (let i = 0; i < undos.length; i++) this.dropUndo(undos[i]);
  }

  private get undoBytes(): i32 {
    return RECORD_BYTES + this.count * sizeof<i16>();
  }

  private ownUndo(): Undo | null {
    const process = currentProcess();
    if (this.undos.has(process.pid)) return this.undos.get(process.pid);
    if (!charge(this.undoBytes)) return null;
    const undo = new Undo(this, process.pid);
    this.undos.set(process.pid, undo);
    process.observers.append(undo.link, undo);
    return undo;
  }

  private dropUndo(undo: Undo): void {
    undo.link.leave();
    this.undos.delete(undo.pid);
    refund(this.undoBytes);
  }

  private attempt(batch: Batch): i32 {
    chargeFuel(batch.length * OPERATION_COST);
    for (let done = 0; done < batch.length; done++) {
      const result = this.check(batch.at(done), batch.undo);
      if (result !== 0) {
        batch.obstacle = done;
        while (done > 0) this.apply(batch.at(--done), batch.undo, -1);
        return result;
      }
      this.apply(batch.at(done), batch.undo, 1);
    }
    const pid = batch.thread.process.pid;
    for (let i = 0; i < batch.length; i++) this.lastUsers[batch.at(i).index] = pid;
    this.operated = secondsNow();
    return 0;
  }

  private check(operation: SemaphoreOperation, undo: Undo | null): i32 {
    const change = i32(operation.change);
    const value = i32(this.values[operation.index]) + change;
    if (change === 0 ? value !== 0 : value < 0) {
      return operation.flags & IPC_NOWAIT ? -EAGAIN : MUST_WAIT;
    }
    const owed = operation.flags & SEM_UNDO ? i32(undo!.adjustments[operation.index]) - change : 0;
    return value > SEMVMX || owed > SEMVMX || owed < -SEMVMX - 1 ? -ERANGE : 0;
  }

  private apply(operation: SemaphoreOperation, undo: Undo | null, direction: i32): void {
    const index = i32(operation.index);
    const change = i32(operation.change) * direction;
    this.values[index] = i32(this.values[index]) + change;
    if (operation.flags & SEM_UNDO)
      undo!.adjustments[index] = i32(undo!.adjustments[index]) - change;
  }

  private serveWaiting(): void {
    for (let link = this.waiting.first; link; ) {
      const batch = link.item as Batch;
      link = link.next;
      const result = this.attempt(batch);
      if (result === MUST_WAIT) continue;
      batch.serve(result);
      // The new values may unblock a batch that was skipped, so start again from the front.
      if (result === 0 && batch.alters) link = this.waiting.first;
    }
  }
}
