import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { translate } from "../../src/index.js";
import { useBrowser } from "../support/browser.js";
import { launcher, workspace } from "../support/cli.js";
import { lacks } from "../support/tools.js";

const idiomatic = { idiomatic: true };

let server, address;
beforeAll(async () => {
  server = spawn(process.execPath, [launcher, "playground", "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  [address] = /http:\S+/.exec(await once(server.stdout, "data"));
}, 60_000);
afterAll(() => server.kill());

test("the server listens on loopback, has only the page, and names a port that is taken", async () => {
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await fetch(`${address}package.json`)).status).toBe(404);
  expect((await fetch(address, { method: "POST" })).status).toBe(405);
  const second = await workspace().run(["playground", "--port", new URL(address).port]);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("is in use") });
});

describe.skipIf(lacks("chromium"))("the playground", () => {
  const browser = useBrowser();

  /** Each test also checks that the page asks for nothing more, and logs no error. */
  async function open(bash, settings = {}) {
    const page = await browser().newPage({ permissions: ["clipboard-read", "clipboard-write"], ...settings });
    const incidents = [];
    onTestFinished(async () => {
      await page.close();
      expect(incidents).toEqual([]);
    });
    page.on("pageerror", (error) => incidents.push(error.message));
    page.on("console", (message) => incidents.push(message.text()));
    await page.goto(bash === undefined ? address : `${address}#${new URLSearchParams({ bash })}`);
    page.on("request", (request) => request.url().startsWith("blob:") || incidents.push(request.url()));
    const status = (text) => page.locator("#status", { hasText: text }).waitFor({ timeout: 60_000 });
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
    await status("Translated");
    return {
      page,
      status,
      press,
      clipboard,
      line: (pane, text) => page.locator(`#${pane} .cm-line`, { hasText: text }).first(),
      texts: (selector) => page.locator(selector).allTextContents(),
      async paste(text) {
        await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
        await page.getByRole("textbox", { name: "Bash" }).focus();
        await page.keyboard.press("ControlOrMeta+a");
        await page.keyboard.press("ControlOrMeta+v");
      },
      async translation() {
        await press("Copy");
        await status("Copied");
        return clipboard();
      },
    };
  }

  test("gives what the library gives, with the grammar, helpers, bytes and paths", async () => {
    const bash = `for f in *.txt; do if [ -f "$f" ]; then awk '{ n[$1]++ } END { print n["é"] }' "$f"; fi; done
printf '\\303\\251 %5s\\n' $'\\xc3\\xbc' | base64
/usr/bin/../bin/sort a | sed -E 's/(a+)/<\\1>/'
source "$(dirname "$0")/../lib.sh"
`;
    const { page, translation, press } = await open(bash);
    const { code } = await translate(bash);
    expect(await translation()).toBe(code);
    const [download] = await Promise.all([page.waitForEvent("download"), press("Download")]);
    expect(readFileSync(await download.path(), "utf8")).toBe(code);
  });

  test("marks, explains and folds, for the pointer and the keyboard", async () => {
    const { page, line, texts } = await open('echo "<img src=x>"\nls *.txt | wc -l\neval "$CODE"\n');
    expect(await texts("#nushell .token-command")).toContain("print");
    await line("bash", "echo").hover();
    expect(await texts(".counterpart")).toEqual(['echo "<img src=x>"', 'print "<img src=x>"']);
    expect((await texts("#remarks li")).join()).toContain("printf/echo");
    expect(await page.locator("img[src=x]").count()).toBe(0);

    expect((await texts("#bash .cm-lintRange-warning")).join("")).toBe('eval "$CODE"');
    expect(await page.locator("#nushell .cm-lint-marker-warning").count()).toBe(1);
    await page.getByRole("button", { name: "Line 3: warning" }).press("Enter");
    await page.keyboard.press("ArrowUp");
    expect(await texts("#bash .counterpart")).toEqual(["ls *.txt | wc -l"]);

    expect(await line("nushell", /^def /).count()).toBe(0);
    for (const stop of ["Copy", "Download", "print", "Show the helpers"]) {
      await page.keyboard.press("Tab");
      expect(await page.evaluate(() => document.activeElement.textContent)).toContain(stop);
    }
    await page.keyboard.press("Enter");
    await line("nushell", /^def /).waitFor();
  });

  test("starts idiomatic, marks each assumption at its lines, and suits a dark phone", async () => {
    const phone = { viewport: { width: 360, height: 700 }, colorScheme: "dark" };
    const { page, paste, press, status, texts, translation } = await open(undefined, phone);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe("rgb(20, 23, 29)");
    await press("Dark");
    expect(await background()).toBe("rgb(246, 247, 249)");

    expect(await translation()).toBe(
      (await translate(readFileSync("docs/examples/pack.sh", "utf8"), idiomatic)).code,
    );
    await paste("git fetch\necho a\ngit gc\necho b\n");
    await status("with 1 assumption.");
    expect(await page.locator("#bash .cm-lint-marker-hint").count()).toBe(2);
    expect(await texts("#marks li")).toEqual([
      expect.stringMatching(/^Line 1: .*stop-on-failure Also at 3$/),
    ]);
    await page.getByRole("button", { name: "3", exact: true }).click();
    expect(await texts("#bash .counterpart")).toEqual(["git gc"]);
    await page.getByLabel("Idiomatic").uncheck();
    expect(await translation()).toContain("^git fetch");
  });

  test("follows examples, typing and switches, and a link brings them back", async () => {
    const { page, paste, press, status, clipboard, translation, texts } = await open();
    await page.getByLabel("Examples", { exact: true }).selectOption({ index: 5 });
    expect(await translation()).toBe(
      (await translate(`${(await texts("#bash .cm-line")).join("\n")}`, idiomatic)).code,
    );
    await paste("grep 'ü+&#%' f");
    await page.keyboard.type(" | sort");
    await page.getByLabel("Keep awk").check();
    const kept = await translation();
    expect(kept).toMatch(/\bgrep .ü\+&#%.[^]*sort/);
    await press("Copy link");
    await status("address");
    const link = await clipboard();
    await page.getByLabel("Keep awk").uncheck();
    await paste("echo other");
    expect(await translation()).toBe('print "other"\n');
    expect(page.url()).toBe(address);
    await page.goto(link);
    await page.locator("#nushell", { hasText: "grep" }).waitFor();
    expect(await translation()).toBe(kept);
  });

  test("answers invalid, huge and slow input with a message, and carries on", async () => {
    const { page, paste, status, texts, translation } = await open("echo first");
    await paste("echo a\nif then");
    await status(/^Line 2: /);
    expect(await page.getByRole("button", { name: "Download" }).isDisabled()).toBe(true);
    await paste("echo hi\n".repeat(100_000));
    await status("not inserted");
    expect(await texts("#bash .cm-line")).toEqual(["echo a", "if then"]);

    await page.clock.install();
    await paste("a=$(b|sed s/c/d/)\n".repeat(25_000));
    await page.clock.runFor(21_000);
    await status("more than 20 seconds");
    await paste("echo last");
    expect(await translation()).toBe('print "last"\n');
  });
});
