import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type OutgoingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};

/** The ways in which real hosts differ. */
export interface Host {
  /** Adds headers to a file's, or replaces them. `undefined` removes one. */
  headers?(path: string, body: Buffer): OutgoingHttpHeaders;
  /** The page at `/`. */
  readonly front?: string;
  /** Whether it answers with that page for a file that it lacks. */
  readonly fallsBack?: boolean;
}

/** Serves a directory on loopback, with an empty page at `/` and no header but the type. */
export async function serveStatically(directory: string, host: Host = {}) {
  const { front = "<!doctype html>" } = host;
  const requested: string[] = [];
  const refused = new Set<string>();
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    requested.push(pathname);
    const isRefused = refused.has(basename(pathname));
    const path = pathname.replace(/\/$/, "/index.html");
    const body = isRefused
      ? undefined
      : await readFile(join(directory, path)).catch(() => undefined);
    if (!body) {
      if (pathname !== "/" && !host.fallsBack) response.writeHead(isRefused ? 503 : 404).end();
      else response.writeHead(200, { "content-type": "text/html" }).end(front);
      return;
    }
    const type = CONTENT_TYPES[extname(path)] ?? "application/octet-stream";
    const headers = Object.entries({ "content-type": type, ...host.headers?.(path, body) });
    response.writeHead(200, Object.fromEntries(headers.filter(([, value]) => value))).end(body);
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
