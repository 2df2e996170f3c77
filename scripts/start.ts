// Usage: npm start [-- COMMAND [ARGS…]]. Without a command it serves the playground.
import { build } from "./build/steps.ts";

if (process.argv.length === 2) process.argv.push("serve");
await build(["kernel", "sysroot", "bin", "host", ...(process.argv[2] === "serve" ? ["web"] : [])]);
// npm runs scripts in the package's root, but the user's paths start where they typed them.
process.chdir(process.env.INIT_CWD ?? ".");
const cli = new URL("../dist/node/cli.cjs", import.meta.url);
await import(cli.href);
