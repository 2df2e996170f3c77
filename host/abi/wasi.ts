import type { SyscallTable } from "./types.ts";

const IOVECS = { iovecs: "in", count: "size" } as const;
const PATH = { path: "in", length: "size" } as const;
const SECOND_PATH = { newPath: "in", newLength: "size" } as const;
const TIMES = { accessed: "long", modified: "long", which: "int" } as const;

/**
 * The import module `wasi_snapshot_preview1`. A call returns an errno, except for `proc_exit`.
 * The kernel exports each row as `wasi_<name>`.
 */
export const WASI_CALLS: SyscallTable = {
  args_get: { pointers: "out", buffer: "out" },
  args_sizes_get: { count: "out", size: "out" },
  environ_get: { pointers: "out", buffer: "out" },
  environ_sizes_get: { count: "out", size: "out" },
  clock_res_get: { clock: "int", resolution: "out" },
  clock_time_get: { clock: "int", precision: "long", time: "out" },
  fd_advise: { fd: "fd", offset: "long", length: "long", advice: "int" },
  fd_allocate: { fd: "fd", offset: "long", length: "long" },
  fd_close: { fd: "fd" },
  fd_datasync: { fd: "fd" },
  fd_fdstat_get: { fd: "fd", stat: "out" },
  fd_fdstat_set_flags: { fd: "fd", flags: "int" },
  fd_fdstat_set_rights: { fd: "fd", base: "long", inheriting: "long" },
  fd_filestat_get: { fd: "fd", stat: "out" },
  fd_filestat_set_size: { fd: "fd", size: "long" },
  fd_filestat_set_times: { fd: "fd", ...TIMES },
  fd_pread: { fd: "fd", ...IOVECS, offset: "long", read: "out" },
  fd_prestat_dir_name: { fd: "fd", name: "out", length: "size" },
  fd_prestat_get: { fd: "fd", prestat: "out" },
  fd_pwrite: { fd: "fd", ...IOVECS, offset: "long", written: "out" },
  fd_read: { fd: "fd", ...IOVECS, read: "out" },
  fd_readdir: { fd: "fd", buffer: "out", size: "size", cookie: "long", used: "out" },
  fd_renumber: { from: "fd", to: "fd" },
  fd_seek: { fd: "fd", offset: "long", whence: "int", position: "out" },
  fd_sync: { fd: "fd" },
  fd_tell: { fd: "fd", position: "out" },
  fd_write: { fd: "fd", ...IOVECS, written: "out" },
  path_create_directory: { directory: "fd", ...PATH },
  path_filestat_get: { directory: "fd", lookup: "int", ...PATH, stat: "out" },
  path_filestat_set_times: { directory: "fd", lookup: "int", ...PATH, ...TIMES },
  path_link: { directory: "fd", lookup: "int", ...PATH, newDirectory: "fd", ...SECOND_PATH },
  path_open: {
    directory: "fd",
    lookup: "int",
    ...PATH,
    openFlags: "int",
    base: "long",
    inheriting: "long",
    fdFlags: "int",
    opened: "out",
  },
  path_readlink: { directory: "fd", ...PATH, buffer: "out", size: "size", used: "out" },
  path_remove_directory: { directory: "fd", ...PATH },
  path_rename: { directory: "fd", ...PATH, newDirectory: "fd", ...SECOND_PATH },
  path_symlink: { ...PATH, directory: "fd", ...SECOND_PATH },
  path_unlink_file: { directory: "fd", ...PATH },
  poll_oneoff: { subscriptions: "in", events: "out", count: "size", ready: "out" },
  proc_exit: { status: "int" },
  proc_raise: { signal: "int" },
  random_get: { buffer: "out", size: "size" },
  sched_yield: {},
  sock_accept: { fd: "fd", flags: "int", accepted: "out" },
  sock_recv: { fd: "fd", ...IOVECS, flags: "int", read: "out", resultFlags: "out" },
  sock_send: { fd: "fd", ...IOVECS, flags: "int", written: "out" },
  sock_shutdown: { fd: "fd", how: "int" },
};
