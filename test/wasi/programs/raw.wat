;; With no libc: gathers two buffers into one write, and exits with the errno of a bad one.
(module
  (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
  (memory (export "memory") 1)
  (data (i32.const 0) "\20\00\00\00\04\00\00\00\30\00\00\00\06\00\00\00")
  (data (i32.const 32) "two ")
  (data (i32.const 48) "parts\n")
  (func (export "_start")
    (drop (call $write (i32.const 1) (i32.const 0) (i32.const 2) (i32.const 64)))
    (call $exit (call $write (i32.const 99) (i32.const 0) (i32.const 2) (i32.const 64)))))
