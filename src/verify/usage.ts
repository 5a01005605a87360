/** Measures what a run is using: processes, memory and disk. */
import { lstatSync, readdirSync, readFileSync } from "node:fs";

/** Processes and files come and go while they are counted. */
function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export interface Process {
  readonly parent: number;
  readonly group: number;
  readonly ended: boolean;
  /** Resident memory, without the program's own code. */
  readonly bytes: number;
}

function readProcess(pid: number): Process | undefined {
  const status = unlessGone(() => readFileSync(`/proc/${pid}/status`, "latin1"));
  if (status === undefined) return undefined;
  const field = (name: string): number =>
    Number(new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(status)?.[1] ?? 0);
  return {
    parent: field("PPid"),
    group: field("NSpgid"),
    ended: /^State:\s*Z/m.test(status),
    bytes: 1024 * (field("RssAnon") + field("RssShmem") + field("VmSwap")),
  };
}

/** It needs Linux's /proc, and finds none without it. */
export function processIds(): number[] {
  return (unlessGone(() => readdirSync("/proc")) ?? []).map(Number).filter(Number.isInteger);
}

/** Lists up to `most` processes. */
export type ProcessLister = (most: number) => Process[];

/** For the descendants and the process group of `leader`. `strangers` were there before it. */
export function processLister(leader: number, strangers: readonly number[]): ProcessLister {
  // Whose a process is never changes, so only new ones and our own are read.
  let known = new Map(strangers.map((pid) => [pid, false]));
  return (most) => {
    const current = new Map([[0, false]]);
    const isOurs = (pid: number): boolean | undefined => {
      const verdict = current.get(pid) ?? known.get(pid);
      if (verdict !== undefined) return verdict;
      const found = readProcess(pid);
      return found && (pid === leader || found.group === leader || isOurs(found.parent));
    };
    const ours: Process[] = [];
    for (const pid of processIds()) {
      const verdict = isOurs(pid);
      if (verdict !== undefined) current.set(pid, verdict);
      const found = verdict ? readProcess(pid) : undefined;
      if (found && ours.push(found) >= most) break;
    }
    known = current;
    return ours;
  };
}

export interface DiskUsage {
  readonly bytes: number;
  readonly largestFile: number;
}

/** An empty file costs an inode, so that endless small files count too. */
const leastBytes = 4096;

/** Follows no links, and stops counting above `most` bytes. */
export function diskUsage(folders: readonly string[], most: number): DiskUsage {
  const pending = folders.map((folder) => Buffer.from(folder));
  let [bytes, largestFile] = [0, 0];
  for (let folder = pending.pop(); folder && bytes <= most; folder = pending.pop()) {
    for (const name of unlessGone(() => readdirSync(folder, "buffer")) ?? []) {
      const path = Buffer.concat([folder, Buffer.from("/"), name]);
      const stats = unlessGone(() => lstatSync(path));
      if (stats?.isDirectory()) pending.push(path);
      bytes += Math.max(leastBytes, stats?.size ?? 0);
      largestFile = Math.max(largestFile, stats?.size ?? 0);
    }
  }
  return { bytes, largestFile };
}
