import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";

test("libc++'s threads, locks and futures work", async () => {
  const source = `
    #include <condition_variable>
    #include <cstdio>
    #include <future>
    #include <mutex>
    #include <thread>
    #include <vector>

    struct Noisy {
      const char *name = "unnamed";
      ~Noisy() { std::puts(name); }
    };
    thread_local Noisy noisy;

    int main() {
      noisy.name = "main's";
      std::mutex mutex;
      std::condition_variable changed;
      int turn = 3;
      std::vector<std::thread> threads;
      for (int i = 0; i < 4; i++)
        threads.emplace_back([&, i] {
          std::unique_lock<std::mutex> held(mutex);
          changed.wait(held, [&] { return turn == i; });
          std::printf("%d ", turn--);
          changed.notify_all();
        });
      for (auto &thread : threads) thread.join();
      std::thread([] { noisy.name = "thread's"; }).join();
      std::printf("%d\\n", std::async(std::launch::async, [] { return 42; }).get());
      std::unique_lock<std::mutex> held(mutex);
      return changed.wait_for(held, std::chrono::milliseconds(1), [] { return false; });
    }`;
  const { wasm } = await compile({ "main.cpp": source }, { flags: ["-pthread"] });
  expect(await run(wasm)).toMatchObject({ stdout: "3 2 1 0 thread's\n42\nmain's\n", stderr: "" });
});

test("a program that starts no thread imports nothing for threads", async () => {
  const { wasm } = await compile(`
    #include <stdio.h>
    #include <stdlib.h>
    #include <unistd.h>
    int main(void) {
      alarm(fork());
      fclose(fopen("file", "w"));
      return printf("%p %d", malloc(1), getchar()) + atexit(abort);
    }`);
  const imports = WebAssembly.Module.imports(await WebAssembly.compile(new Uint8Array(wasm)));
  expect(imports.filter(({ name }) => /thread|futex|gettid/.test(name))).toEqual([]);
});
