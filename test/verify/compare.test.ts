import { expect, test } from "vitest";
import { compareOutcomes } from "../../src/verify/compare.js";

function outcome({ stdout = "", stderr = "", changes = {}, calls = [], status = 0 }) {
  const streams = { stdout: Buffer.from(stdout), stderr: Buffer.from(stderr) };
  return { ...streams, status, calls, changes: new Map(Object.entries(changes)) };
}

const file = (text, mode = 0o644) => ({ kind: "file", content: Buffer.from(text), mode });
const report = (summary) =>
  `Error: nu::shell::error\n\n  x ${summary}\n   ,-[/sandbox/script/s.sh:10:1]\n 9 | a\n10 | b\n   : ^\n   \`----\n\n`;
const [a, b] = [{ text: "a" }, { text: "b" }];

test.each([
  ["a final newline", { stdout: "a\n" }, { stdout: "a" }, ["stdout"]],
  ["invalid bytes", { stdout: [0xff] }, { stdout: [0xfe] }, ["stdout"]],
  ["a byte and its escape", { stdout: "\r" }, { stdout: "\\x0d" }, ["stdout"]],
  ["status", { status: 1 }, { status: 2 }, ["status"]],
  ["a lost message", { stderr: "oops\n" }, {}, ["messages"]],
  ["an added message", {}, { stderr: "oops\n" }, ["messages"]],
  ["the order of messages", { stderr: "a\nb\n" }, { stderr: "b\na\n" }, ["messages"]],
  ["a message that starts with a tool's name", { stderr: "sort: mine\n" }, {}, ["messages"]],
  [
    "a lost message beside a tool's",
    { stderr: "cat: x: gone\noops\n" },
    { stderr: "Not found\n" },
    ["messages"],
  ],
  ["a tool's wording", { stderr: "cat: x: gone\noops\n" }, { stderr: "Not found\noops\n" }, []],
  [
    "bash's wording",
    { stderr: "/sandbox/script/s.sh: line 3: x: unbound variable\n" },
    { stderr: report("no") },
    [],
  ],
  ["a message sent by error make", { stderr: "oops\n" }, { stderr: report("oops") }, []],
  ["a deprecation", {}, { stderr: "Warning: nu::parser::deprecated\n\n  ! Old.\n\n" }, ["messages"]],
  ["content", { changes: { f: file("a") } }, { changes: { f: file("b") } }, ["file f"]],
  ["mode", { changes: { f: file("a") } }, { changes: { f: file("a", 0o600) } }, ["file f"]],
  ["an extra removal", {}, { changes: { f: { kind: "removed" } } }, ["file f"]],
  ["the order of calls", { calls: [a, b] }, { calls: [b, a] }, ["calls"]],
  ["the race in a pipeline", { calls: [a, b] }, { calls: [{ ...b, piped: true }, a] }, []],
  ["a lost stage", { calls: [a, { ...b, piped: true }] }, { calls: [a] }, ["calls"]],
])("%s", (_name, bash, nu, subjects) => {
  const differences = compareOutcomes(outcome(bash), outcome(nu), { source: 'echo "sort: mine" >&2' });
  expect(differences.map(({ subject }) => subject)).toEqual(subjects);
  for (const { expected, actual } of differences) expect(actual).not.toBe(expected);
});

test("what set -x prints is left out, and only where the script turns it on", () => {
  const [bash, nu] = [outcome({ stderr: "++ a 'b\nc'\n+ d\noops\n" }), outcome({ stderr: "+ d'\noops\n" })];
  expect(compareOutcomes(bash, nu, { source: "set -e -ux" })).toEqual([]);
  expect(compareOutcomes(bash, outcome({}), { source: "set -x" })).toMatchObject([{ expected: "oops\n" }]);
  expect(compareOutcomes(bash, nu, { source: "set -e; ls -x" })).toHaveLength(1);
});

test("unordered output may be shuffled but not changed", () => {
  const compare = (stdout) =>
    compareOutcomes(outcome({ stdout: "a\nb\n" }), outcome({ stdout }), { source: "", unordered: true });
  expect(compare("b\na\n")).toEqual([]);
  expect(compare("b\na\na\n")).toHaveLength(1);
});
