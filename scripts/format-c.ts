// Formats the project's C and C++ in place. With --check, names the files that would change.
import { readFileSync, writeFileSync } from "node:fs";
import { format } from "@wasm-fmt/clang-format";
import { listFiles } from "./build/files.ts";

const style = readFileSync(".clang-format", "utf8");
/** The examples fit the playground's editor. */
const narrowStyle = style.replace(/ColumnLimit: \d+/, "ColumnLimit: 68");
const paths = ["guest", "test", "examples", "bench"]
  .flatMap(listFiles)
  .filter((path) => /\.(c|h|cpp)$/.test(path));

for (const path of paths) {
  const source = readFileSync(path, "utf8");
  const formatted = format(source, path, path.startsWith("examples") ? narrowStyle : style);
  if (formatted === source) continue;
  if (process.argv.includes("--check")) {
    console.error(`${path} is not formatted: run \`npm run format\``);
    process.exitCode = 1;
  } else {
    writeFileSync(path, formatted);
  }
}
