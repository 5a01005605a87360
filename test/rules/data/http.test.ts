import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";
import { lacks } from "../../support/tools.js";

const options = { structured: true };
let server;
let base;

// The server has a process of its own, because the comparison blocks this one.
beforeAll(async () => {
  server = spawn(process.execPath, [fileURLToPath(new URL("server.js", import.meta.url))]);
  const [port] = await once(server.stdout, "data");
  base = `http://127.0.0.1:${String(port).trim()}`;
});
afterAll(() => server.kill());

function same(commands) {
  return expectSame(commands.join("\n").replaceAll("URL", base), { options, native: true, args: ["a b"] });
}

test.skipIf(lacks("curl"))("curl fetches, follows redirects only with -L, and fails only with -f", () =>
  same([
    "curl -fsSL URL/moved; curl -s URL/moved; curl -fs URL/moved; curl -s URL/missing",
    'curl -fsSL URL/missing || echo "failed $?"',
    'body=$(curl -fsSL -m 30 "URL/find?q=1&r=2"); echo "[$body]"',
    "curl -sS -o saved URL/bytes; curl -s URL/bytes > redirected",
  ]),
);

test.skipIf(lacks("curl"))("curl sends headers and data", () =>
  same([
    'curl -s -H "X-Token: key $1" URL/',
    'curl -s -d "name=$1&x=1" URL/',
    "curl -s -X PUT -H 'Content-Type: application/json' -d '{\"a\":  1}' URL/",
    "curl -s -X POST URL/; curl -s -X DELETE URL/item",
  ]),
);

test.skipIf(lacks("wget"))("wget fetches", () =>
  same(["wget -qO- URL/moved", "wget -q -O saved URL/bytes", 'wget -qO- URL/missing || echo "failed $?"']),
);

test.each(["curl -fsSL http://127.0.0.1/", "wget -qO- http://127.0.0.1/"])(
  "%s stays by default, with no note",
  async (script) => {
    const { code, diagnostics } = await translate(script);
    expect(code).toMatch(/^\^(curl|wget) /);
    expect(diagnostics).toEqual([]);
  },
);

test.each([
  ["curl --retry 3 http://127.0.0.1/", /--retry/],
  ["curl ftp://127.0.0.1/", /not HTTP/],
  ["curl 'http://127.0.0.1/[1-3]'", /pattern/],
  ["curl -d @form http://127.0.0.1/", /name a file/],
  ["curl -L -d a=1 http://127.0.0.1/", /redirects/],
  ["curl -H 'Accept:' http://127.0.0.1/", /no value/],
  ["wget http://127.0.0.1/", /name of the file/],
])("%s stays even when structured", async (script, reason) => {
  expect((await translate(script, options)).diagnostics).toMatchObject([
    { severity: "note", message: expect.stringMatching(reason) },
  ]);
});
