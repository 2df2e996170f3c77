// libc++ was compiled against wasi-libc's flags and clocks, which libc has to translate.
#include <chrono>
#include <fstream>
#include <iostream>
#include <string>
#include <unistd.h>

int main() {
  std::ofstream("notes") << "first ";
  std::ofstream("notes", std::ios::app) << "second third";
  if (truncate("notes", 12) != 0)
    return 1;
  std::string line;
  std::getline(std::ifstream("notes"), line);

  auto start = std::chrono::steady_clock::now();
  usleep(2000);
  bool slept = std::chrono::steady_clock::now() - start >= std::chrono::milliseconds(2);
  std::cout << line << ", slept " << slept << "\n";
}
