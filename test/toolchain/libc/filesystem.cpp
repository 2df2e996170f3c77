// libc++'s <filesystem> was compiled against wasi-libc's headers.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>

namespace fs = std::filesystem;

int main() {
  fs::create_directories("tree/inner");
  std::ofstream("tree/inner/file") << "content";
  fs::copy_file("tree/inner/file", "tree/copy");
  fs::create_symlink("inner/file", "tree/link");
  fs::create_hard_link("tree/copy", "tree/twin");
  fs::rename("tree/twin", "tree/moved");
  fs::resize_file("tree/moved", 4);
  fs::permissions("tree/copy", fs::perms::owner_read);

  std::set<std::string> lines;
  for (const auto &entry : fs::recursive_directory_iterator("tree"))
    lines.insert(entry.path().string() + (entry.is_symlink()     ? "@"
                                          : entry.is_directory() ? "/"
                                                                 : ""));
  for (const auto &line : lines)
    std::cout << line << "\n";

  auto earlier = fs::last_write_time("tree") - std::chrono::hours(1);
  fs::last_write_time("tree/copy", earlier);
  std::cout << std::ifstream("tree/copy").rdbuf() << " " << fs::file_size("tree/link") << " "
            << fs::relative(fs::canonical("tree/link")) << " "
            << (fs::status("tree/moved").permissions() == fs::perms::owner_read)
            << (fs::last_write_time("tree/moved") == earlier) << (fs::space(".").available > 0)
            << "\n";
  std::cout << fs::remove_all("tree") << " " << fs::exists("tree") << "\n";
}
