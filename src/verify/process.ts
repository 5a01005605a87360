/** Runs one command within limits and leaves nothing of it running. */
import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import { Readable } from "node:stream";
import { cleanUpLater } from "./cleanup.js";
import { onWindows } from "./programs.js";
import { cannot } from "./user-error.js";

export interface Launch {
  /** The words that enter a sandbox, if there is one. */
  readonly prefix: readonly string[];
  readonly command: readonly string[];
  readonly folder: string;
  readonly environment: Readonly<Record<string, string>>;
  readonly stdin?: Buffer;
  readonly seconds: number;
}

export interface Finished {
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  readonly status: number;
  readonly stopped?: string;
}

const maxOutputMegabytes = 16;
const maxFileBlocks = 2 ** 19; // 256 MB
/** How long background jobs may keep writing after the script has ended. */
const graceMilliseconds = 3000;

/**
 * Node gives a child sockets, on which opening /dev/stdin or /dev/stderr fails, so `cat` stands
 * on each side to make real pipes. The status comes back on descriptor 3.
 */
function plumbing(hasStdin: boolean): string {
  const command = `(exec "$@" 2>&1 >&4 3>&- 4>&- 9<&0); echo $? >&3`;
  const cat = "command -p cat";
  const feed = hasStdin ? `${cat} 2> /dev/null |` : "exec < /dev/null;";
  return `umask 022; ulimit -f ${maxFileBlocks} 2> /dev/null; ${feed} { { ${command}; } 2> /dev/null | ${cat} >&2; } 4>&1 | ${cat}`;
}

function start({ prefix, command, folder, environment, stdin }: Launch): ChildProcess {
  const wrapper = onWindows ? [] : ["/bin/sh", "-c", plumbing(stdin !== undefined), "sh"];
  const [program = "", ...words] = [...prefix, ...wrapper, ...command];
  const stdio = Array<"pipe">(4).fill("pipe");
  const child = spawn(program, words, { cwd: folder, env: environment, detached: !onWindows, stdio });
  // A script need not read its input.
  child.stdin?.on("error", () => undefined).end(stdin);
  return child;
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

export function runProcess(launch: Launch): Promise<Finished> {
  return new Promise((resolve, reject) => {
    const child = start(launch);
    const kill = cleanUpLater(() => killGroup(child));
    let stopped: string | undefined;
    const stop = (reason: string): void => {
      stopped ??= reason;
      kill();
    };
    let timer = setTimeout(stop, launch.seconds * 1000, `ran for more than ${launch.seconds} s`);

    const limitOutput = (total: number): void => {
      if (total > maxOutputMegabytes * 2 ** 20) stop(`printed more than ${maxOutputMegabytes} MB`);
    };
    const stdout = collect(child.stdout, limitOutput);
    const stderr = collect(child.stderr, limitOutput);
    const reported = collect(child.stdio[3], () => {
      clearTimeout(timer);
      timer = setTimeout(kill, graceMilliseconds);
    });

    const finish = (): void => {
      clearTimeout(timer);
      kill();
    };
    child.on("error", (error) => {
      finish();
      reject(cannot(`run ${launch.command[0]}`, error));
    });
    child.on("close", (code, signal) => {
      finish();
      const ownStatus = signal ? 128 + constants.signals[signal] : (code ?? 1);
      const status = reported().length > 0 ? parseInt(reported().toString()) : ownStatus;
      resolve({ stdout: stdout(), stderr: stderr(), status, stopped });
    });
  });
}
