/** Static hosts as they come, each for the length of one test. */
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { type Host, serveStatically } from "./static-server.ts";

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));

export async function hosted(host: Host = {}, directory = DIST) {
  const server = await serveStatically(directory, host);
  onTestFinished(() => server.close());
  return server;
}

const isPage = (path: string) => /\.(html|css|js|svg)$/.test(path);

/** It gives that type, or none, to all that is not part of an ordinary page. */
export const typingAs = (type: string | undefined): Host => ({
  headers: (path) => (isPage(path) ? {} : { "content-type": type }),
});

/** It tells the browser to unpack any file that is gzip. */
export const ENCODING: Host = {
  headers: (_, body) => ({
    "content-encoding": body[0] === 0x1f && body[1] === 0x8b ? "gzip" : "",
  }),
};

/** It lets any origin read its files, as GitHub Pages does. */
export const OPEN_TO_ALL: Host = { headers: () => ({ "access-control-allow-origin": "*" }) };

/** The address of a page on another site that shows `address` in an iframe. */
export async function embedding(address: string, attributes = ""): Promise<string> {
  const front = `<!doctype html><iframe src="${address}" width="1100" height="560" ${attributes}></iframe>`;
  // To a browser, localhost and 127.0.0.1 are two sites.
  return (await hosted({ front })).url.replace("127.0.0.1", "localhost");
}
