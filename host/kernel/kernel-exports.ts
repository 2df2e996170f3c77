/** What the host calls in the kernel. assembly/index.ts says where each is defined. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  readonly fuel: WebAssembly.Global;
  readonly heapRoot: WebAssembly.Global;
  initialize(): void;
  addToHeap(root: number, start: number, end: bigint): void;

  dispatch(now: number): number;
  dispatchedFuel(): number;
  dispatchedStackLimit(): number;
  undoDispatch(): void;
  leave(now: number, runTime: number): void;
  crash(signal: number, now: number, runTime: number): void;
  dispatchThread(id: number, fuel: number, now: number): number;
  runnableCount(): number;
  runnableAt(place: number): number;
  isRunnable(id: number): number;
  expireTimersAt(now: number): void;
  suspend(): void;
  nextDeadline(): number;
  processCount(): number;

  boot(
    budget: number,
    maxProcesses: number,
    maxThreads: number,
    maxDescriptors: number,
    uid: number,
    sliceFuel: number,
  ): void;
  enterHost(size: number): void;
  returnHome(): void;
  spawn(
    commandId: number,
    path: number,
    args: number,
    environment: number,
    cpuLimit: number,
  ): number;
  signalCommand(commandId: number, signal: number): void;
  loadFinished(commandId: number, cpuTime: number): void;
  listBlocks(fd: number, indexes: number): number;
  initMissedBin(): number;
  binFilled(error: number): void;

  chargedBytes(): number;
  reportEvents(isOn: boolean): void;
  describeProcesses(): void;
  describeDescriptors(pid: number, first: number, last: number): number;
  describeHolders(pid: number, fd: number, role: number, most: number): void;
  describeThreads(commandId: number): void;
  currentThread(): number;
  currentPid(): number;
  currentCommand(): number;
  currentSpaceId(): number;
  isRetrying(): number;

  recordFootprints(): void;
  noteTransfer(fd: number, writes: boolean): void;
  postponeCall(): number;

  openPort(id: number, fd: number, isOutput: boolean): number;
  deliverInput(id: number, iovec: number): number;
  resumePort(id: number): void;
  endPort(id: number, error: number): void;
  connectTerminal(
    commandId: number,
    keyboard: number,
    screen: number,
    isListening: boolean,
    addsReturns: boolean,
  ): number;
  openTerminal(commandId: number, fd: number): number;
  resizeTerminal(commandId: number, rows: number, columns: number): void;
  disconnectTerminal(commandId: number): void;
  awaitsKeys(commandId: number): number;
  awaitsSignal(commandId: number): number;

  sys_kill(pid: number, signal: number): number;
  sys_chdir(path: number): number;
  sys_dup3(from: number, to: number, flags: number): number;
  sys_fchmodat(directory: number, path: number, mode: number, flags: number): number;
  sys_fchownat(directory: number, path: number, uid: number, gid: number, flags: number): number;
  sys_fstatat(directory: number, path: number, stat: number, flags: number): number;
  sys_linkat(from: number, existing: number, to: number, path: number, flags: number): number;
  sys_mkdirat(directory: number, path: number, mode: number): number;
  sys_mknodat(directory: number, path: number, mode: number, device: bigint): number;
  sys_openat(directory: number, path: number, flags: number, mode: number): number;
  sys_readlinkat(directory: number, path: number, buffer: number, size: number): number;
  sys_renameat2(from: number, path: number, to: number, newPath: number, flags: number): number;
  sys_symlinkat(target: number, directory: number, path: number): number;
  sys_unlinkat(directory: number, path: number, flags: number): number;
  sys_utimensat(directory: number, path: number, times: number, flags: number): number;
  wasi_fd_close(fd: number): number;
  wasi_fd_readdir(fd: number, buffer: number, size: number, cookie: bigint, used: number): number;
  wasi_fd_filestat_set_size(fd: number, size: bigint): number;
  wasi_fd_pread(fd: number, iovecs: number, count: number, at: bigint, read: number): number;
  wasi_fd_pwrite(fd: number, iovecs: number, count: number, at: bigint, written: number): number;
}
