/**
 * The caps on a run. They are watched from outside, because a limit that the kernel enforces only makes a
 * call fail: both scripts can fail in the same way, carry on, and seem to agree.
 */
import { diskUsage, type ProcessLister } from "./usage.js";

export interface Caps {
  readonly memoryMegabytes: number;
  readonly diskMegabytes: number;
  readonly fileMegabytes: number;
  readonly processes: number;
}

export const defaultCaps: Caps = {
  memoryMegabytes: 2048,
  diskMegabytes: 1024,
  fileMegabytes: 256,
  processes: 512,
};

const megabyte = 2 ** 20;
const pollMilliseconds = 50;
/** Programs reserve far more memory than they use. */
const mostKilobytesOfData = 8 * 2 ** 20;
const mostThreads = 4096;

/** Shell code that sets the kernel's limits well above the caps, for what happens between two looks. */
export function backstops(caps: Caps, sandboxed: boolean): string {
  const limits = [
    "ulimit -c 0",
    `ulimit -f ${(16 * caps.fileMegabytes * megabyte) / 512}`,
    `ulimit -d ${mostKilobytesOfData}`,
    // Outside the sandbox this would count all of the user's processes. Dash spells it -p.
    ...(sandboxed ? [`ulimit -u ${mostThreads} || ulimit -p ${mostThreads}`] : []),
  ];
  return `{ ${limits.join("; ")}; } 2> /dev/null`;
}

const signsOfBackstops = [
  [/File size limit exceeded|File too large|SIGXFSZ/, "met the limit on a file's size"],
  [/No space left on device/, "found the disk full"],
  [/memory exhausted|cannot allocate|memory allocation of|out of memory|MemoryError/i, "ran out of memory"],
  [/fork: .*Resource temporarily unavailable|Cannot fork/, "could not start more processes"],
] as const;

/** 128 plus SIGXFSZ. */
const fileTooLargeStatus = 153;

/** Whether a run shows that the kernel refused it something. What the script's `code` says itself is no sign. */
export function backstopMet(stderr: Buffer, status: number, code: string): string | undefined {
  const text = status === fileTooLargeStatus ? "SIGXFSZ" : stderr.toString("latin1");
  const isShown = (sign: RegExp): boolean => sign.test(text) && !sign.test(code);
  return signsOfBackstops.find(([sign]) => isShown(sign))?.[1];
}

export function diskCapMet(folders: readonly string[], caps: Caps): string | undefined {
  const { bytes, largestFile } = diskUsage(folders, caps.diskMegabytes * megabyte);
  if (largestFile > caps.fileMegabytes * megabyte)
    return `wrote a file of more than ${caps.fileMegabytes} MB`;
  return bytes > caps.diskMegabytes * megabyte
    ? `used more than ${caps.diskMegabytes} MB of disk`
    : undefined;
}

/** Looks less often where looking is slow. Gives the function that ends the polling. */
function poll(look: () => void): () => void {
  const next = (): void => {
    const used = process.cpuUsage();
    look();
    // On a machine that the run is swamping, the clock would overstate the cost.
    const { user, system } = process.cpuUsage(used);
    timer = setTimeout(next, Math.max(pollMilliseconds, (3 * (user + system)) / 1000));
  };
  let timer = setTimeout(next, pollMilliseconds);
  return () => clearTimeout(timer);
}

/** Tells `onMet` of a cap that a run exceeds, until the returned function is called. */
export function watchCaps(
  listProcesses: ProcessLister,
  folders: readonly string[],
  caps: Caps,
  onMet: (reason: string) => void,
): () => void {
  const ends = [
    poll(() => {
      const processes = listProcesses(caps.processes + 1);
      const memory = processes.reduce((sum, { bytes }) => sum + bytes, 0);
      if (processes.length > caps.processes) onMet(`ran more than ${caps.processes} processes at once`);
      if (memory > caps.memoryMegabytes * megabyte)
        onMet(`used more than ${caps.memoryMegabytes} MB of memory`);
    }),
    poll(() => {
      const reason = diskCapMet(folders, caps);
      if (reason) onMet(reason);
    }),
  ];
  return () => ends.forEach((end) => end());
}
