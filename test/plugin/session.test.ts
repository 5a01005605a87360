// Plays Nushell's side of the protocol, for what the bundled one cannot be made to send at will.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { pluginLauncher } from "../support/plugin.js";

const span = { start: 0, end: 1 };
const hello = (version = "0.115.0") => ({
  Hello: { protocol: "nu-plugin", version, features: [{ name: "Unknown" }] },
});
const data = (id, text) => ({ Data: [id, { Raw: { Ok: [...Buffer.from(text)] } }] });

function streamCall(id) {
  const call = { head: span, positional: [], named: [[{ item: "no-check", span }, null]] };
  return {
    Call: [id, { Run: { name: "from bash", call, input: { ByteStream: { id, span, type: "Unknown" } } } }],
  };
}

function start(args = ["--stdio"]) {
  const child = spawn(process.execPath, [pluginLauncher, ...args]);
  onTestFinished(() => void child.kill());
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const received = () =>
    output.stdout
      .slice(5)
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return {
    child,
    output,
    received,
    status: once(child, "close").then(([status]) => status),
    send: (...messages) =>
      child.stdin.write(messages.map((message) => `${JSON.stringify(message)}\n`).join("")),
    response: (id) =>
      vi.waitUntil(
        () => received().find(({ CallResponse }) => CallResponse?.[0] === id)?.CallResponse[1],
        60_000,
      ),
  };
}

test("it names its encoding, says hello, and leaves on Goodbye", async () => {
  const { send, status, output, received } = start();
  send(hello(), "Goodbye");
  expect(await status).toBe(0);
  expect(output.stdout.slice(0, 5)).toBe("\x04json");
  expect(received()).toEqual([{ Hello: { protocol: "nu-plugin", version: "0.115.1", features: [] } }]);
});

test("it acknowledges data, drops an ended stream, and finishes its calls before it leaves", async () => {
  const { send, status, received } = start();
  send(
    hello(),
    streamCall(1),
    streamCall(2),
    data(2, "echo b"),
    data(1, "echo "),
    "Goodbye",
    data(1, "a"),
    { End: 1 },
    { End: 2 },
  );
  expect(await status).toBe(0);
  expect(received().slice(1, 6)).toEqual([{ Ack: 2 }, { Ack: 1 }, { Ack: 1 }, { Drop: 1 }, { Drop: 2 }]);
  const codes = received()
    .slice(6)
    .map(({ CallResponse: [id, { PipelineData }] }) => [id, PipelineData.Value[0].String.val]);
  expect(Object.fromEntries(codes)).toEqual({ 1: 'print "a"\n', 2: 'print "b"\n' });
});

test("an interrupt ends the call and drops its stream once, and later calls work", async () => {
  const { send, response, received } = start();
  send(
    hello(),
    streamCall(1),
    data(1, "echo"),
    { Signal: "Interrupt" },
    data(1, " late"),
    { End: 1 },
    { Signal: "Reset" },
  );
  expect(await response(1)).toMatchObject({ Error: { msg: "Interrupted" } });
  send(streamCall(2), data(2, "echo b"), { End: 2 });
  expect(await response(2)).toHaveProperty("PipelineData");
  expect(received().filter(({ Drop }) => Drop === 1)).toHaveLength(1);
});

test("a stream's error, and a call that it does not know, are answered with errors", async () => {
  const { send, response, child, status } = start();
  send(
    hello(),
    streamCall(1),
    { Data: [1, { Raw: { Err: { msg: "disk failed" } } }] },
    { Call: [2, { CustomValueOp: [] }] },
  );
  expect(await response(1)).toEqual({ Error: { msg: "disk failed" } });
  expect(await response(2)).toHaveProperty("Error");
  child.stdin.end();
  expect(await status).toBe(0);
});

test.each([
  [
    "another Nushell",
    `${JSON.stringify(hello("0.116.0"))}\n`,
    "this plugin is for Nushell 0.115, and not for 0.116.0",
  ],
  ["a call before Hello", '{"Call":[0,"Metadata"]}\n', "the first message must be Hello"],
  ["a line that is not JSON", "hello\n", "this message is not JSON"],
])("it refuses %s", async (_, line, message) => {
  const { child, status, output } = start();
  child.stdin.write(line);
  expect(await status).toBe(2);
  expect(output.stderr).toMatch(new RegExp(`^nu_plugin_bash2nu: ${message}.*\n$`));
});

test("started by a person, it says how to add it", async () => {
  const { status, output } = start([]);
  expect(await status).toBe(2);
  expect(output).toEqual({ stdout: "", stderr: expect.stringContaining("plugin add") });
});
