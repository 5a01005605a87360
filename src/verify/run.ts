/** Runs a script in a throwaway folder and records what it did. */
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { withTemporaryFolder } from "./cleanup.js";
import { runProcess } from "./process.js";
import { onWindows, searchPath } from "./programs.js";
import { isSystemPath, type Mount, type Sandbox } from "./sandbox.js";
import { type Change, type Changes, type Outcome, type Scenario, type Tree, usualMode } from "./scenario.js";
import { readCalls, writeStubs } from "./stubs.js";
import { changesBetween, readTree, TreeTooLarge, writeTree } from "./tree.js";
import { attempt } from "./user-error.js";

export interface Script {
  readonly language: "bash" | "nu";
  /** The interpreter. */
  readonly program: string;
  readonly code: string;
  /** Relative to the working folder. Both languages use the same path, so that `$0` agrees. */
  readonly path: string;
}

export interface Confinement {
  readonly sandbox?: Sandbox;
  readonly seconds: number;
}

/** Where a sandboxed run sees its folders. Other runs are reported as if they had been there too. */
const shownRoot = "/sandbox";

/** A path for a script that is not among the files it works on. */
export function besideWorkingFolder(name: string): string {
  return `../script/${name}`;
}

function locate(root: string, path: string): string {
  return path.startsWith("~/") ? join(root, "home", path.slice(2)) : join(root, "work", path);
}

function snapshot(root: string): Tree {
  const prefixes = { work: "", home: "~/", script: besideWorkingFolder("") };
  return new Map(
    Object.entries(prefixes).flatMap(([name, prefix]) => {
      // Outside a sandbox, a script can remove the folder itself.
      mkdirSync(join(root, name), { recursive: true });
      return [...readTree(join(root, name), { prefix, unlock: true })];
    }),
  );
}

function prepare(root: string, seenRoot: string, script: Script, scenario: Scenario): void {
  for (const name of ["work", "home", "tmp", "script", "shell"]) mkdirSync(join(root, name));
  const scriptFile = { kind: "file", content: Buffer.from(script.code), mode: usualMode.executable } as const;
  writeTree(new Map([...scenario.files, [script.path, scriptFile]]), (path) => locate(root, path));
  writeStubs(scenario.stubs, join(root, "stubs"), join(seenRoot, "calls"));
  writeFileSync(join(root, "calls"), "");
}

function mountsFor(root: string, script: Script): Mount[] {
  const mount = (name: string, writable: boolean): Mount => ({
    from: join(root, name),
    to: join(shownRoot, name),
    writable,
  });
  return [
    ...["work", "home", "tmp", "script", "calls"].map((name) => mount(name, true)),
    mount("stubs", false),
    { from: join(root, "tmp"), to: "/tmp", writable: true },
    { from: script.program, to: join(shownRoot, "shell", script.language), writable: false },
  ];
}

function environmentFor(seenRoot: string, sandboxed: boolean): Record<string, string> {
  const tools = sandboxed ? [...searchPath().filter(isSystemPath), "/usr/bin", "/bin"] : searchPath();
  return {
    PATH: [...new Set([join(seenRoot, "stubs"), join(seenRoot, "shell"), ...tools])].join(delimiter),
    HOME: join(seenRoot, "home"),
    TMPDIR: join(seenRoot, "tmp"),
    LC_ALL: "C.UTF-8",
    TZ: "UTC",
    USER: "user",
  };
}

/** Replaces the random names of the temporary folder and of what `mktemp` makes in it. */
function rootRewriter(root: string): (bytes: Buffer) => Buffer {
  const encoded = Buffer.from(root).toString("latin1");
  return (bytes) => {
    if (!bytes.includes(root) && !bytes.includes(shownRoot)) return bytes;
    const text = bytes.toString("latin1").replaceAll(encoded, shownRoot);
    return Buffer.from(text.replace(/(?<=\/sandbox\/tmp\/tmp\.)[A-Za-z\d]{10}/g, "X".repeat(10)), "latin1");
  };
}

/** No start-up files, and the flags of the script's `#!` line, such as `-e` or `--stdin`. */
function flagsFor({ language, code }: Script): string[] {
  const shebang = /^#!.*/.exec(code)?.[0] ?? "";
  if (language === "nu") return ["--no-config-file", ...(shebang.match(/(?<= )--stdin\b/) ?? [])];
  return ["--noprofile", "--norc", ...(shebang.match(/(?<=sh +)-[aefuvxBCE]+(?= *$)/) ?? [])];
}

function rewriteChanges(changes: Changes, rewrite: (bytes: Buffer) => Buffer): Changes {
  const rewritten = (change: Change): Change => {
    if (change.kind === "file") return { ...change, content: rewrite(change.content) };
    if (change.kind === "link") return { ...change, target: rewrite(Buffer.from(change.target)).toString() };
    return change;
  };
  return new Map([...changes].map(([path, change]) => [path, rewritten(change)]));
}

function changesSince(before: Tree, root: string): { changes: Changes; tooMany?: string } {
  try {
    return { changes: changesBetween(before, snapshot(root)) };
  } catch (error) {
    if (error instanceof TreeTooLarge) return { changes: new Map(), tooMany: `wrote ${error.message}` };
    throw error;
  }
}

export function runScript(
  script: Script,
  scenario: Scenario,
  { sandbox, seconds }: Confinement,
): Promise<Outcome> {
  return withTemporaryFolder(async (root) => {
    const seenRoot = sandbox ? shownRoot : root;
    attempt("set up the script's files", () => prepare(root, seenRoot, script, scenario));
    const interpreter = onWindows ? script.program : join(seenRoot, "shell", script.language);
    if (!sandbox && !onWindows) symlinkSync(script.program, join(root, "shell", script.language));
    const before = snapshot(root);

    const environment = { ...environmentFor(seenRoot, sandbox !== undefined), ...scenario.environment };
    const finished = await runProcess({
      prefix: sandbox?.enter(mountsFor(root, script), join(shownRoot, "work"), environment) ?? [],
      command: [interpreter, ...flagsFor(script), locate(seenRoot, script.path), ...scenario.args],
      folder: join(root, "work"),
      // Bubblewrap itself starts outside the sandbox, so it must not see a case's LD_PRELOAD.
      environment: sandbox ? {} : environment,
      stdin: scenario.stdin,
      seconds,
    });

    const rewrite = rootRewriter(root);
    const { changes, tooMany } = attempt("read the script's files", () => changesSince(before, root));
    return {
      stdout: rewrite(finished.stdout),
      stderr: rewrite(finished.stderr),
      status: finished.status,
      changes: rewriteChanges(changes, rewrite),
      calls: readCalls(readFileSync(join(root, "calls")), rewrite),
      stopped: finished.stopped ?? tooMany,
    };
  });
}
