/** Serves the playground, which is one file, until the program is interrupted. */
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { inPackage } from "../../package.js";
import { attempt, cannot, errorCode, UserError } from "../../user-error.js";

const LOOPBACK = "127.0.0.1";

function readPage(): Buffer {
  const path = inPackage("dist", "playground", "index.html");
  if (!existsSync(path))
    throw new UserError("the playground is not built: run `npm run build` in the checkout");
  return attempt(`read ${path}`, () => readFileSync(path));
}

function serving(page: Buffer): RequestListener {
  return ({ method, url = "" }, response) => {
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (!/^\/(index\.html)?(\?|$)/.test(url)) response.writeHead(404).end("Not found\n");
    else response.writeHead(200, { "Content-Type": "text/html; charset=utf-8" }).end(page);
  };
}

export async function playground(port: number): Promise<void> {
  const server = createServer(serving(readPage())).listen(port, LOOPBACK);
  try {
    await once(server, "listening");
  } catch (error) {
    if (errorCode(error) !== "EADDRINUSE") throw cannot(`listen on port ${port}`, error);
    throw new UserError(`port ${port} is in use: choose another with --port, or any free one with --port 0`);
  }
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  process.stdout.write(`The playground is at ${address} until you press Ctrl-C.\n`);
}
