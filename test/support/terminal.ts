import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { translate } from "../../src/index.js";
import { NU } from "./nu.js";

/** Each says so on the terminal once its whole pipeline has started, and then waits for Ctrl-C. */
const PROGRAMS = {
  hang: "sleep 0.1; echo waiting >/dev/tty; exec sleep 60",
  calm: 'trap "sleep 0.2; exit ${1:-0}" INT; echo waiting >/dev/tty; while :; do sleep 0.05; done',
};

export class Terminal {
  folder = mkdtempSync(join(tmpdir(), "bash2nu-terminal-"));

  constructor(files = {}) {
    for (const [name, body] of Object.entries(PROGRAMS))
      writeFileSync(join(this.folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    symlinkSync("calm", join(this.folder, "ping"));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(this.folder, name), text);
  }

  tmux(...args) {
    const options = {
      cwd: this.folder,
      env: { ...process.env, HOME: this.folder, PATH: `${this.folder}:${process.env.PATH}` },
      encoding: "utf8",
    };
    return execFileSync(
      "tmux",
      ["-u", "-S", join(this.folder, "socket"), "-f", "/dev/null", ...args],
      options,
    );
  }

  start(...command) {
    this.tmux("new-session", "-d", "-x", "100", "-y", "40", ...command);
  }

  screen() {
    return this.tmux("capture-pane", "-p").replace(/ +$/gm, "").trimEnd();
  }

  shows(text) {
    return vi.waitFor(() => expect(this.screen()).toMatch(text), {
      timeout: 20_000,
      interval: 30,
    });
  }

  /** A step waits for a text, and then sends keys by their names in tmux. */
  async play(steps) {
    for (const [text, ...keys] of steps) {
      await this.shows(text);
      if (keys.length > 0) this.tmux("send-keys", ...keys);
    }
  }

  has(name) {
    return existsSync(join(this.folder, name));
  }

  close() {
    this.tmux("kill-server");
    rmSync(this.folder, { recursive: true });
  }
}

async function outcomeOf(shell, script, steps) {
  const terminal = new Terminal({ script, data: "", list: "one\ntwo\n" });
  const settings = (name) => readFileSync(join(terminal.folder, name), "utf8");
  const session = 'trap : INT; stty -g >before; "$@" script; s=$?; stty -g >after; echo "[$s]"; sleep 60';
  terminal.start("bash", "--norc", "-c", session, "bash", ...shell);
  try {
    await terminal.play([...steps, [/\[\d+\]$/]]);
    const isRestored = settings("before") === settings("after");
    return { screen: terminal.screen(), keepsData: terminal.has("data"), isRestored };
  } finally {
    terminal.close();
  }
}

/** Plays a script under bash and as a translation. The screen ends in the exit status, as in `[130]`. */
export async function playBoth(script, steps) {
  const { code } = await translate(script);
  const [bash, nushell] = await Promise.all([
    outcomeOf(["bash"], script, steps),
    outcomeOf([NU, "--no-config-file", "--no-std-lib"], code, steps),
  ]);
  return { bash, nushell, code };
}
