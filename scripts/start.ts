// Usage: npm start -- COMMAND [ARGS…]
import { build } from "./build/steps.ts";

await build(["kernel", "sysroot", "bin", "host"]);
// npm runs scripts in the package's root, but the user's paths start where they typed them.
process.chdir(process.env.INIT_CWD ?? ".");
const cli = new URL("../dist/node/cli.js", import.meta.url);
await import(cli.href);
