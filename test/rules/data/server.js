// A loopback server for the tests of curl and wget. It prints its port, and /last describes the request before.
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";

let last;

const server = createServer(async (request, response) => {
  const { method, url, headers } = request;
  const body = (await request.toArray()).join("");
  const answer = (status, fields, content) => response.writeHead(status, fields).end(content);
  if (url === "/last") return answer(200, {}, `${JSON.stringify(last)}\n`);
  last = { method, url, body, type: headers["content-type"], key: headers.authorization };
  const hops = Number(/^\/hops\/(\d+)/.exec(url)?.[1]);
  if (hops > 0) return answer(302, { location: `/hops/${hops - 1}` }, "moved\n");
  if (url === "/missing") return answer(404, {}, "not found\n");
  if (url === "/zipped") return answer(200, { "content-encoding": "gzip" }, gzipSync("zipped\n"));
  return answer(200, { "content-type": "text/plain; charset=iso-8859-1" }, Uint8Array.of(0x63, 0xe9, 0x0a));
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
