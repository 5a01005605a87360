/** Runs a script in a throwaway folder and records what it did. */
import { chmodSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { backstopMet, type Caps, defaultCaps, diskCapMet } from "./caps.js";
import { withTemporaryFolder } from "./cleanup.js";
import { runProcess } from "./process.js";
import { onWindows, searchPath } from "./programs.js";
import { type Rewriter, rewriterFor, shownRoot, shownWorkingFolder } from "./rewrite.js";
import { isSystemPath, type Mount, type Sandbox } from "./sandbox.js";
import { type Entry, type Outcome, type Scenario, type Tree, usualMode } from "./scenario.js";
import {
  rewriteChange,
  snapshot,
  temporaryFiles,
  timesOf,
  withoutUnusual,
  writableFolders,
} from "./snapshot.js";
import { readCalls, writeStubs } from "./stubs.js";
import { readTrace, tracer } from "./trace.js";
import { changesBetween, TreeTooLarge, writeTree } from "./tree.js";
import { attempt } from "../user-error.js";

export interface Script {
  readonly language: "bash" | "nu";
  /** The interpreter. */
  readonly program: string;
  readonly code: string;
  /** Relative to the working folder. Both languages use the same path, so that `$0` agrees. */
  readonly path: string;
  /** The scenario's files already hold it. */
  readonly isInPlace?: boolean;
  /** Bash logs the commands that it comes to. */
  readonly isTraced?: boolean;
}

export interface Confinement {
  readonly sandbox?: Sandbox;
  readonly seconds: number;
  readonly caps?: Caps;
}

/** What a run may overlook, to be compared with a recording that overlooked it too. */
export interface Leniency {
  /** Hard links, the setuid, setgid and sticky bits, and the modes of the run's own folders. */
  readonly unusualFiles?: boolean;
  /** What a background job does after the script and its output have ended. */
  readonly lateJobs?: boolean;
}

/** Below the run's folder. */
const tracerPath = "stubs/.tracer";

/** A path for a script that is not among the files it works on. */
export function besideWorkingFolder(name: string): string {
  return `../script/${name}`;
}

export function isBesideWorkingFolder(path: string): boolean {
  return path.startsWith(besideWorkingFolder(""));
}

function locate(root: string, path: string): string {
  return path.startsWith("~/") ? join(root, "home", path.slice(2)) : join(root, "work", path);
}

function prepare(root: string, seenRoot: string, script: Script, scenario: Scenario): void {
  // A setgid bit would be handed down from the system's temporary folder.
  chmodSync(root, 0o700);
  writeFileSync(join(root, "calls"), "");
  for (const name of [...writableFolders, "shell"]) {
    mkdirSync(join(root, name));
    chmodSync(join(root, name), usualMode.folder);
  }
  const scriptFile: Entry = { kind: "file", content: Buffer.from(script.code), mode: usualMode.executable };
  const files = script.isInPlace ? scenario.files : new Map([...scenario.files, [script.path, scriptFile]]);
  writeTree(files, (path) => locate(root, path));
  writeStubs(scenario.stubs, join(root, "stubs"), join(seenRoot, "calls"));
  if (script.isTraced) {
    writeFileSync(join(root, tracerPath), tracer(join(seenRoot, "trace")));
    writeFileSync(join(root, "trace"), "");
  }
}

function mountsFor(root: string, script: Script): Mount[] {
  const mount = (name: string, writable: boolean): Mount => ({
    from: join(root, name),
    to: join(shownRoot, name),
    writable,
  });
  return [
    ...["work", "home", "tmp", "script", "calls"].map((name) => mount(name, true)),
    ...(script.isTraced ? [mount("trace", true)] : []),
    mount("stubs", false),
    { from: join(root, "tmp"), to: "/tmp", writable: true },
    { from: join(root, "shm"), to: "/dev/shm", writable: true },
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

/** No start-up files, and the flags of the script's `#!` line, such as `-e` or `--stdin`. */
function flagsFor({ language, code }: Script): string[] {
  const shebang = /^#!.*/.exec(code)?.[0] ?? "";
  if (language === "nu") return ["--no-config-file", ...(shebang.match(/(?<= )--stdin\b/) ?? [])];
  const options = /sh((?: +-(?:[aefuvxBCE]*o +[a-z]+|O +\w+|[aefuvxBCE]+)(?= |$))+)/.exec(shebang)?.[1];
  return ["--noprofile", "--norc", ...(options?.trim().split(/ +/) ?? [])];
}

type Effects = Pick<Outcome, "changes" | "calls" | "times" | "temporary" | "stopped" | "doubt">;

function unread(reason: string): Effects {
  return { changes: new Map(), calls: [], stopped: reason, doubt: reason };
}

function effectsSince(
  before: Tree,
  start: Date,
  root: string,
  view: (tree: Tree) => Tree,
  rewrite: Rewriter,
): Effects {
  try {
    const after = snapshot(root);
    const changes = [...changesBetween(view(before), view(after))];
    return {
      changes: new Map(changes.map(([path, change]) => [path, rewriteChange(change, rewrite)])),
      calls: readCalls(readFileSync(join(root, "calls")), rewrite),
      times: timesOf(after, start),
      temporary: temporaryFiles(root, rewrite),
    };
  } catch (error) {
    if (error instanceof TreeTooLarge) return unread(`wrote ${error.message}`);
    throw error;
  }
}

export function runScript(
  script: Script,
  scenario: Scenario,
  { sandbox, seconds, caps = defaultCaps }: Confinement,
  overlooks: Leniency = {},
): Promise<Outcome> {
  return withTemporaryFolder(async (root) => {
    const seenRoot = sandbox ? shownRoot : root;
    attempt("set up the script's files", () => prepare(root, seenRoot, script, scenario));
    const interpreter = onWindows ? script.program : join(seenRoot, "shell", script.language);
    if (!sandbox && !onWindows) symlinkSync(script.program, join(root, "shell", script.language));
    const before = snapshot(root);
    // The file system's clock lags behind the system's.
    const start = statSync(join(root, "calls")).mtime;
    const writable = writableFolders.map((name) => join(root, name));

    const environment = {
      ...environmentFor(seenRoot, sandbox !== undefined),
      ...(script.isTraced && { BASH_ENV: join(seenRoot, tracerPath) }),
      ...scenario.environment,
    };
    const finished = await runProcess({
      prefix: sandbox?.enter(mountsFor(root, script), shownWorkingFolder, environment) ?? [],
      command: [interpreter, ...flagsFor(script), locate(seenRoot, script.path), ...scenario.args],
      folder: join(root, "work"),
      // Bubblewrap itself starts outside the sandbox, so it must not see a case's LD_PRELOAD.
      environment: sandbox ? {} : environment,
      stdin: scenario.stdin,
      seconds,
      caps,
      writable,
      waitsForJobs: !overlooks.lateJobs,
    });

    const overCap = diskCapMet(writable, caps);
    const view = overlooks.unusualFiles ? withoutUnusual : (tree: Tree): Tree => tree;
    const rewrite = rewriterFor(root, scenario.formerNames);
    const effects = overCap
      ? unread(overCap)
      : attempt("read the script's files", () => effectsSince(before, start, root, view, rewrite));
    return {
      ...effects,
      stdout: rewrite(finished.stdout),
      stderr: rewrite(finished.stderr),
      status: finished.status,
      trace: script.isTraced ? readTrace(rewriterFor(root)(readFileSync(join(root, "trace")))) : undefined,
      stopped: finished.stopped ?? effects.stopped,
      doubt: finished.stopped
        ? finished.doubt
        : (finished.doubt ?? effects.doubt ?? backstopMet(finished.stderr, finished.status, script.code)),
    };
  });
}
