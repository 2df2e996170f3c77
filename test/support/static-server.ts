import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};

/** Serves a directory on loopback, with an empty page at `/` and no header but the type. */
export async function serveStatically(directory: string) {
  const requested: string[] = [];
  const refused = new Set<string>();
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    requested.push(pathname);
    if (refused.has(basename(pathname))) return void response.writeHead(503).end();
    if (pathname === "/") {
      response.writeHead(200, { "content-type": "text/html" }).end("<!doctype html>");
      return;
    }
    const body = await readFile(join(directory, pathname.replace(/\/$/, "/index.html"))).catch(
      () => undefined,
    );
    const type = CONTENT_TYPES[extname(pathname) || ".html"] ?? "application/octet-stream";
    response.writeHead(body ? 200 : 404, { "content-type": type }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    /** Every path that has been asked for. */
    requested,
    /** Names of files that it fails to serve. */
    refused,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
