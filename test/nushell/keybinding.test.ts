import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { NU } from "../support/nu.js";
import { homeWithPlugin, inProject } from "../support/plugin.js";
import { lacks } from "../support/tools.js";

const configuration = `
$env.config.show_banner = false
$env.config.show_hints = false
$env.config.plugin_gc.default.stop_after = 1sec
$env.PROMPT_COMMAND = ""
$env.PROMPT_COMMAND_RIGHT = ""
$env.PROMPT_INDICATOR = "nu> "
`;

describe.skipIf(lacks("tmux") || lacks("pgrep"))("in a terminal, Alt+N", () => {
  let home;
  const tmux = (...args) =>
    execFileSync("tmux", ["-S", join(home.folder, "tmux"), "-f", "/dev/null", ...args], {
      cwd: home.folder,
      env: home.env,
      encoding: "utf8",
    });
  const screen = () => tmux("capture-pane", "-p", "-J").replace(/ +$/gm, "").trim();
  const shows = (pattern) =>
    vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 30_000, interval: 100 });

  async function translate(bash) {
    tmux("send-keys", "-l", bash);
    await shows(`nu> ${bash}`);
    tmux("send-keys", "M-n");
  }

  beforeAll(async () => {
    home = homeWithPlugin();
    mkdirSync(join(home.configuration, "autoload"));
    copyFileSync(inProject("nushell/bash2nu-keybinding.nu"), join(home.configuration, "autoload", "keys.nu"));
    writeFileSync(join(home.configuration, "config.nu"), configuration);
    writeFileSync(join(home.folder, "pets"), "cat\ndog\ncat\n");
    tmux("new-session", "-d", "-x", "160", "-y", "40", NU, "--no-std-lib");
    await shows(/nu>$/);
  }, 120_000);

  beforeEach(async () => {
    tmux("send-keys", "C-c", "C-l");
    await shows(/^nu>$/);
  }, 60_000);

  afterAll(() => {
    tmux("kill-server");
    home.remove();
  });

  test("replaces the bash, and leaves running it to Enter", async () => {
    await translate("echo made > proof");
    await shows(/nu> "made\\n" \| save --force proof$/);
    expect(existsSync(join(home.folder, "proof"))).toBe(false);
    tmux("send-keys", "Enter");
    await expect.poll(() => existsSync(join(home.folder, "proof")), { timeout: 60_000 }).toBe(true);
  });

  test("gives structured data that can be piped on", async () => {
    await translate("sort pets | uniq -c");
    await shows(/nu> open .*uniq --count/);
    tmux("send-keys", "-l", " | where count > 1 | to nuon\r");
    await shows(/\[\[(count, value|value, count)\]; \[(2, cat|cat, 2)\]\]/);
  });

  test("gives code that does not close the shell when it fails", async () => {
    await translate("grep -q bird pets");
    await shows(/nu> (?!grep)\S/);
    expect(screen()).not.toMatch(/exit \d/);
  });

  const waiting = "sh -c 'echo $((6 * 7)); exec sleep 60'; touch later";
  test.each([
    ["idiomatic", waiting, /^assumes: .*stop-on-failure[^]*\n.*touch later$/m],
    ["exact", `{ ${waiting}; } # bash2nu: exact`, /SIGINT/],
  ])("gives %s code that does not close the shell at Ctrl-C", async (_style, bash, translated) => {
    await translate(bash);
    await shows(translated);
    tmux("send-keys", "Enter");
    await shows(/^42$/m);
    tmux("send-keys", "C-c");
    await shows(/nu>$/);
    expect(existsSync(join(home.folder, "later"))).toBe(false);
  });

  test("keeps invalid bash, and says what is wrong", async () => {
    await translate("if then");
    await shows(/error: unexpected `then`[^]*nu> if then$/);
  });

  test("still works after Nushell has stopped the idle plugin", async () => {
    await translate("echo a");
    await shows(/nu> print "a"$/);
    const shell = tmux("display-message", "-p", "#{pane_pid}").trim();
    await vi.waitUntil(() => spawnSync("pgrep", ["-P", shell]).status === 1, 30_000);
    tmux("send-keys", "C-u");
    await translate("echo b");
    await shows(/nu> print "b"$/);
  });

  test("still works after Ctrl-C has stopped a call", async () => {
    tmux("send-keys", "-l", "1.. | each { print waiting; sleep 100ms; 'echo' } | from bash\r");
    await shows(/^waiting$/m);
    tmux("send-keys", "C-c");
    await shows(/nu>$/);
    await translate("echo again");
    await shows(/nu> print "again"$/);
  });

  test("shows a warning", async () => {
    await translate("ulimit -n");
    await shows(/warning: [^]*nu> bash -c/);
  });
});
