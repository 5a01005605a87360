/** Runs one command within limits and leaves nothing of it running. */
import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { backstops, type Caps, watchCaps } from "./caps.js";
import { cleanUpLater } from "./cleanup.js";
import { onWindows } from "./programs.js";
import { processIds, type ProcessLister, processLister } from "./usage.js";
import { cannot } from "../user-error.js";

export interface Launch {
  /** The words that enter a sandbox, if there is one. */
  readonly prefix: readonly string[];
  readonly command: readonly string[];
  readonly folder: string;
  readonly environment: Readonly<Record<string, string>>;
  readonly stdin?: Buffer;
  readonly seconds: number;
  readonly caps: Caps;
  /** The folders whose size is capped. */
  readonly writable: readonly string[];
  /** Otherwise a background job that has let go of stdout and stderr ends with the script. */
  readonly waitsForJobs: boolean;
}

export interface Finished {
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  readonly status: number;
  readonly stopped?: string;
  readonly doubt?: string;
}

const maxOutputMegabytes = 16;
/** How long background jobs may keep running after the script has ended. */
const graceSeconds = 3;
const jobKilled = `left a background job that was still running after ${graceSeconds} s`;

/** In the sandbox, the only processes that are not the script's are its init and this shell. */
const awaitJobs = `alone() { set -- /proc/[0-9]*; [ $# -le 2 ]; }
alone || { echo jobs >&3; until alone; do command -p sleep 0.02; done; }`;

/**
 * Node gives a child sockets, on which opening /dev/stdin or /dev/stderr fails, so `cat` stands
 * on each side to make real pipes. They survive a script's `kill 0`. The status comes back on descriptor 3.
 */
function plumbing({ stdin, caps, prefix }: Launch): string {
  const sandboxed = prefix.length > 0;
  const signals = "HUP INT TERM";
  const command = `(trap - ${signals}; exec "$@" 2>&1 >&4 3>&- 4>&- 9<&0); echo $? >&3`;
  const cat = "command -p cat";
  const feed = stdin ? `${cat} 2> /dev/null |` : "exec < /dev/null;";
  return [
    `umask 022; ${backstops(caps, sandboxed)}; trap '' ${signals}`,
    `${feed} { { ${command}; } 2> /dev/null | ${cat} >&2; } 4>&1 | ${cat}`,
    sandboxed ? awaitJobs : "",
  ].join("\n");
}

function start(launch: Launch): ChildProcess {
  const { prefix, command, folder, environment, stdin } = launch;
  const wrapper = onWindows ? [] : ["/bin/sh", "-c", plumbing(launch), "sh"];
  const [program = "", ...words] = [...prefix, ...wrapper, ...command];
  const stdio = Array<"pipe">(4).fill("pipe");
  const child = spawn(program, words, { cwd: folder, env: environment, detached: !onWindows, stdio });
  // A script need not read its input.
  child.stdin?.on("error", () => undefined).end(stdin);
  return child;
}

function isGroupRunning({ pid }: ChildProcess, listProcesses: ProcessLister): boolean {
  if (pid === undefined || onWindows) return false;
  try {
    process.kill(-pid, 0);
  } catch {
    return false;
  }
  // In a container, nothing may collect the processes that have ended.
  return process.platform !== "linux" || listProcesses(Infinity).some(({ ended }) => !ended);
}

function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(onWindows ? pid : -pid, "SIGKILL");
  } catch {
    // Everything in it has already ended.
  }
}

function collect(stream: unknown, onData: (total: number) => void): () => Buffer {
  const chunks: Buffer[] = [];
  let total = 0;
  if (stream instanceof Readable) {
    stream.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      onData((total += chunk.length));
    });
  }
  return () => Buffer.concat(chunks);
}

function statusAtClose(child: ChildProcess, name: string): Promise<number> {
  return new Promise((resolve, reject) => {
    child.on("error", (error) => reject(cannot(`run ${name}`, error)));
    child.on("close", (code, signal) => resolve(signal ? 128 + constants.signals[signal] : (code ?? 1)));
  });
}

export async function runProcess(launch: Launch): Promise<Finished> {
  const strangers = processIds();
  const child = start(launch);
  const listProcesses = processLister(child.pid ?? NaN, strangers);
  const kill = cleanUpLater(() => killGroup(child));
  const sandboxed = launch.prefix.length > 0;
  const isRunning = (): boolean =>
    (child.exitCode === null && child.signalCode === null) ||
    (!sandboxed && isGroupRunning(child, listProcesses));
  let ending: Pick<Finished, "stopped" | "doubt"> | undefined;
  const stop = (reason: NonNullable<typeof ending>): void => {
    ending ??= reason;
    kill();
  };
  // If this process was busy, the news that the run has ended is still waiting to be read.
  const stopAfter = (seconds: number, reason: NonNullable<typeof ending>): NodeJS.Timeout =>
    setTimeout(() => setImmediate(() => isRunning() && stop(reason)), seconds * 1000);
  let timer = stopAfter(launch.seconds, { stopped: `ran for more than ${launch.seconds} s` });

  const limitOutput = (total: number): void => {
    if (total > maxOutputMegabytes * 2 ** 20) stop({ stopped: `printed more than ${maxOutputMegabytes} MB` });
  };
  const stdout = collect(child.stdout, limitOutput);
  const stderr = collect(child.stderr, limitOutput);
  const onJobsLeft = (): void => {
    if (!launch.waitsForJobs) stop({ doubt: "left a background job running" });
  };
  const reported = collect(child.stdio[3], () => {
    clearTimeout(timer);
    timer = stopAfter(graceSeconds, { doubt: jobKilled });
    if (reported().includes("jobs")) onJobsLeft();
  });
  const unwatch = watchCaps(listProcesses, launch.writable, launch.caps, (met) =>
    stop({ stopped: met, doubt: met }),
  );

  try {
    const ownStatus = await statusAtClose(child, launch.command[0] ?? "");
    const status = parseInt(reported().toString());
    if (Number.isNaN(status) && !onWindows) ending ??= { doubt: "was cut off before it gave a status" };
    while (!ending && isRunning()) {
      onJobsLeft();
      await sleep(20);
    }
    return {
      stdout: stdout(),
      stderr: stderr(),
      status: Number.isNaN(status) ? ownStatus : status,
      ...ending,
    };
  } finally {
    clearTimeout(timer);
    unwatch();
    kill();
  }
}
