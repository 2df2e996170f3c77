import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";
import { compileStock } from "./stock.ts";

test("path_open grants the rights that were asked for, and no others", async () => {
  const stock = await compileStock(`
    #include <stdio.h>
    #include <wasi/api.h>
    int main(void) {
      __wasi_fd_t file, folder, inner;
      __wasi_fdstat_t stat;
      __wasi_filesize_t at;
      __wasi_size_t length;
      __wasi_iovec_t iovec = {(uint8_t *)&at, 1};
      printf("%d", __wasi_path_open(3, 0, "a", 0, __WASI_RIGHTS_FD_READ, 0, 0, &file));
      printf(" %d", __wasi_fd_fdstat_get(file, &stat));
      printf(" %llu %llu", stat.fs_rights_base, stat.fs_rights_inheriting);
      printf(" %d %d,", __wasi_fd_read(file, &iovec, 1, &length), __wasi_fd_seek(file, 0, 0, &at));

      __wasi_rights_t open = __WASI_RIGHTS_PATH_OPEN, tell = __WASI_RIGHTS_FD_TELL;
      printf(" %d", __wasi_path_open(3, 0, ".", __WASI_OFLAGS_DIRECTORY, open, tell, 0, &folder));
      printf(" %d", __wasi_path_unlink_file(folder, "a"));
      printf(" %d", __wasi_path_open(folder, 0, "a", 0, tell, 0, 0, &inner));
      printf(" %d %d", __wasi_fd_tell(inner, &at), __wasi_fd_read(inner, &iovec, 1, &length));
    }`);
  const { stdout } = await run(stock, { files: { a: "text" } });
  expect(stdout).toBe("0 0 2 0 0 76, 0 76 0 0 76");
});

test("a socket's type tells datagrams from streams", async () => {
  const stock = await compileStock(`
    #include <stdio.h>
    #include <wasi/api.h>
    int main(void) {
      for (int fd = 3; fd <= 4; fd++) {
        __wasi_fdstat_t descriptor;
        __wasi_filestat_t file;
        if (__wasi_fd_fdstat_get(fd, &descriptor) || __wasi_fd_filestat_get(fd, &file)) return 1;
        printf("%d %d,", descriptor.fs_filetype, file.filetype);
      }
    }`);
  const { wasm } = await compile(`
    #include <sys/socket.h>
    #include <unistd.h>
    int main(void) {
      socket(AF_INET, SOCK_DGRAM, 0);
      socket(AF_UNIX, SOCK_STREAM, 0);
      execl("stock", "stock", NULL);
    }`);
  expect((await run(wasm, { files: { stock } })).stdout).toBe("5 5,6 6,");
});
