import { once } from "node:events";
import { createReadStream, existsSync, readdirSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { fileURLToPath } from "node:url";
import { createGzip } from "node:zlib";
import sirv from "sirv";
import { ForkboxError } from "../errors.ts";
import { findCompiler, PACKED_SUFFIX } from "./compiler-files.ts";
import { print } from "./streams.ts";

/** A browser's storage is tied to the port, so the same port is used whenever it is free. */
const USUAL_PORT = 8642;
const ANY_PORT = 0;
const LOOPBACK = "127.0.0.1";

/** `forkbox serve`. It never returns. */
export async function serve(port: number | undefined): Promise<void> {
  const site = fileURLToPath(new URL("../web", import.meta.url));
  if (!existsSync(join(site, "index.html"))) {
    throw new ForkboxError("NOT_FOUND", "the playground is not built: run `npm run build`");
  }
  const files = sirv(site, { dev: true, etag: true });
  const server = createServer((request, response) =>
    files(request, response, () => serveCompiler(request, response)),
  );
  const listen = (port: number) => once(server.listen(port, LOOPBACK), "listening");
  await listen(port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(ANY_PORT);
    const cause = error.code === "EADDRINUSE" ? "it is in use" : error.message;
    throw new ForkboxError("USAGE", `cannot listen on port ${port}: ${cause}`);
  });
  await print(
    "stdout",
    `The playground is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`,
  );
  await once(server, "close");
}

/**
 * Serves clang's files from its own npm package, because forkbox's package leaves out the site's
 * copy.
 */
function serveCompiler({ url }: IncomingMessage, response: ServerResponse): void {
  const { folder, served } = findCompiler();
  const name = readdirSync(folder).find((name) => url === `/${served}/${name}${PACKED_SUFFIX}`);
  if (!name) return void response.writeHead(404).end("Not found");
  response.setHeader("content-type", "application/octet-stream");
  pipeline(
    createReadStream(join(folder, name)),
    createGzip({ level: 1 }),
    response,
    () => undefined,
  );
}
