import { expect, test } from "vitest";
import { nuOutput } from "../../support/nu.js";
import { codeOf, expectTranslated, notesOf } from "./scripts.js";

const CODES =
  "%a %A %b %B %C %d %D %e %F %g %G %h %H %I %j %k %l %m %M %n %N %3N %p %P %r %R %s %S %t %T %u %U %V %w %W %y %Y %z %:z %-d %_m %0e %%";

test.each(["UTC", "Europe/Berlin"])("date in %s", (TZ) =>
  expectTranslated(
    [
      `for t in 0 1594000000 1609459199; do date -d "@$t" "+${CODES}"; done`,
      'date -d "2021-07-04 09:05" +%s',
      "date -u -d 2021-07-04 +%s%Z",
      "date -d 2021-07-04T09:05:01Z -Iseconds",
      "date -d @5 --rfc-3339=seconds",
      "TZ=America/New_York date -d @1594000000 +%F%T%z",
      "LC_ALL=C date -d @0 +%A",
      ...["yesterday", "tomorrow", "200 days ago", "-1 week", "+48 hours", "next day", "$1 days ago"].map(
        (when) => `date -d "${when}" +%F%z`,
      ),
    ],
    { env: { TZ }, args: ["3"] },
  ),
);

test.each([
  ["date", "time zone"],
  ["date +%Z", "%Z"],
  ['date -d "last month" +%F', "way of writing"],
  ["date -d 2021-02-30 +%F", "way of writing"],
  ['date -d "$1" +%F', "way of writing"],
  ["export TZ=Asia/Tokyo; date +%H", "sets TZ"],
  ["sleep infinity", "plain number"],
  ["printenv http_proxy", "case"],
  ["uname -a", "-a"],
])("%s keeps its program", async (script, reason) => expect(await notesOf(script)).toContain(reason));

test("sleep takes every form of a time", async () => {
  await expectTranslated(["sleep .01 0.01s", 'sleep "$1"', 'sleep "$2"'], { args: ["0.0001m", "soon"] });
  expect(await codeOf("sleep 1.5m")).toContain("sleep 1.5min");
});

test("facts about the system", () =>
  expectTranslated([
    "uname",
    "uname -mrs",
    "uname -n",
    "uname -v",
    "whoami",
    "which ls",
    "which no-such",
    "which ls no-such cat",
    "printenv PATH",
    "printenv NO_SUCH",
    "A=1 printenv A",
  ]));

test.each([
  ["ls -lt /", "modified"],
  ["du -sh /dev/null", "physical"],
  ["ps aux", "command"],
  ["ps -e", "pid"],
  ["uname -a", "machine"],
])("under --structured, %s gives a table", async (script, column) => {
  const code = (await codeOf(script, { structured: true })).replace(/ \| print\s*$/, "");
  expect(nuOutput(`(${code}) | columns | to text`).split("\n")).toContain(column);
});

test("under --structured, df gives the disks", async () => {
  expect(await codeOf("df -h", { structured: true })).toContain("sys disks");
  expect(await notesOf("df /home", { structured: true })).toContain("disk of a path");
});
