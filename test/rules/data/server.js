// A loopback server for the tests of curl and wget. It prints its port.
import { createServer } from "node:http";

const server = createServer(async (request, response) => {
  const { method, url, headers } = request;
  const body = (await request.toArray()).join("");
  if (url === "/moved") return response.writeHead(302, { location: "/here" }).end("moved\n");
  if (url === "/missing") return response.writeHead(404).end("not found\n");
  if (url === "/bytes") return response.end(Uint8Array.of(0, 255, 13, 10, 10));
  const seen = { method, url, body, type: headers["content-type"], token: headers["x-token"] };
  response.writeHead(200, { "content-type": "application/json" }).end(`${JSON.stringify(seen)}\n`);
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
