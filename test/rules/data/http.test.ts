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

function same(commands, expected = {}) {
  return expectSame(commands.join("\n").replaceAll("URL", base), { options, args: ["a b"], ...expected });
}

const AWKWARD = ["latin", "zipped", "hops/15"];

test.skipIf(lacks("curl"))("curl's downloads, redirects and statuses are its own", () =>
  same([
    ...AWKWARD.map((path, at) => `curl -fsSL URL/${path}; curl -sL -o saved${at} URL/${path}`),
    'curl -sL -H "Authorization: $1" URL/hops/1 > /dev/null; curl -s URL/last',
    'curl -fs URL/missing > /dev/null; echo "status $?"',
  ]),
);

test.skipIf(lacks("wget"))("wget's downloads are its own", () =>
  same(AWKWARD.map((path, at) => `wget -qO- URL/${path}; wget -q -O saved${at} URL/${path}`)),
);

test.skipIf(lacks("curl"))("a request whose response is discarded is sent by http", async () => {
  const requests = [
    '-H "Authorization: key $1" URL/',
    '-m 30 -d "name=$1&x=1" "URL/find?q=1&r=2"',
    "-X PUT -H 'Content-Type: application/json' -d '{\"a\":  1}' URL/",
    ...["-X POST URL/", "-X DELETE URL/item", "URL/hops/2", "-f URL/missing"],
  ];
  const { code } = await same(requests.map((words) => `curl -s -o /dev/null ${words}; curl -s URL/last`));
  expect(code.match(/\bhttp [a-z]+ --raw/g)).toHaveLength(requests.length);
});

test.each(["curl -s http://127.0.0.1/ > /dev/null", "wget -qO- http://127.0.0.1/"])(
  "%s stays by default, with no note",
  async (script) => {
    const { code, diagnostics } = await translate(`${script}; true`);
    expect(code).toMatch(/\^(curl|wget) /);
    expect(diagnostics).toEqual([]);
  },
);

test.each([
  ["curl --retry 3 http://127.0.0.1/", /--retry/],
  ["curl ftp://127.0.0.1/", /not HTTP/],
  ["curl 'http://127.0.0.1/[1-3]'", /pattern/],
  ["curl -d @form http://127.0.0.1/", /name a file/],
  ["curl -L http://127.0.0.1/", /redirects/],
  ["curl -H 'Accept:' http://127.0.0.1/", /no value/],
  ["curl -o saved http://127.0.0.1/", /unzip/],
  ["set -e; curl http://127.0.0.1/", /status/],
])("%s stays even when structured", async (script, reason) => {
  expect((await translate(`${script} > /dev/null; echo sent`, options)).diagnostics).toMatchObject([
    { severity: "note", message: expect.stringMatching(reason) },
  ]);
});

test("a directive may still name the rule that wget had", async () => {
  expect((await translate("# bash2nu: ignore data/wget\nwget x\n", options)).diagnostics).toEqual([]);
});

test.skipIf(lacks("curl") || lacks("wget"))(
  "the idiomatic style asks with http, and downloads with the program",
  async () => {
    const { code } = await same(
      [
        'curl -s -H "Authorization: $1" URL/hops/1; curl -s URL/last',
        'curl -s -d "x=$1" URL/ > /dev/null; last=$(wget -qO- URL/last); echo "$last"',
        "curl -s URL/zipped > saved; curl -s URL/latin | cksum; wget -q -O fetched URL/latin",
      ],
      { options: { idiomatic: true } },
    );
    expect(code.match(/\bhttp (get|post) /g)).toHaveLength(4);
  },
);
