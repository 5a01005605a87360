/** Confines a run with bubblewrap. */
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { findProgram } from "./programs.js";
import type { Scenario } from "./scenario.js";

export interface Mount {
  readonly from: string;
  readonly to: string;
  readonly writable: boolean;
}

export interface Sandbox {
  /** The words to put before a command, so that it sees the system's programs and `mounts` only. */
  enter(mounts: readonly Mount[], workingFolder: string, environment: Scenario["environment"]): string[];
}

const systemFolders = [
  "/usr",
  "/bin",
  "/sbin",
  "/lib",
  "/lib32",
  "/lib64",
  "/nix/store",
  "/run/current-system/sw",
];

/** What common tools need from /etc. The rest of it can hold secrets. */
const systemSettings = [
  "alternatives",
  "group",
  "ld.so.cache",
  "magic",
  "nsswitch.conf",
  "os-release",
  "passwd",
];

/** Docker forbids new namespaces and mounts, and masks parts of /proc, after which no new one can be mounted. */
const dockerOptions = ["seccomp", "apparmor", "systempaths"]
  .map((name) => `--security-opt ${name}=unconfined`)
  .join(" ");

export function isSystemPath(path: string): boolean {
  return systemFolders.some((folder) => `${path}/`.startsWith(`${folder}/`));
}

function systemView(): string[] {
  const folders = systemFolders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) =>
      lstatSync(folder).isSymbolicLink()
        ? ["--symlink", readlinkSync(folder), folder]
        : ["--ro-bind", folder, folder],
    );
  const settings = systemSettings.flatMap((name) => ["--ro-bind-try", `/etc/${name}`, `/etc/${name}`]);
  const home = existsSync(homedir()) ? realpathSync(homedir()) : "/";
  const coveredHome = isSystemPath(home) && !systemFolders.includes(home);
  return [...folders, ...settings, ...(coveredHome ? ["--tmpfs", home, "--remount-ro", home] : [])];
}

function bubblewrap(program: string): Sandbox {
  const common = [
    ...[program, "--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"],
    ...["--hostname", "sandbox", ...systemView(), "--proc", "/proc", "--dev", "/dev"],
  ];
  return {
    enter: (mounts, workingFolder, environment) => [
      ...common,
      ...mounts.flatMap(({ from, to, writable }) => [writable ? "--bind" : "--ro-bind", from, to]),
      ...Object.entries(environment).flatMap(([name, value]) => ["--setenv", name, value]),
      ...["--remount-ro", "/dev", "--remount-ro", "/", "--chdir", workingFolder, "--"],
    ],
  };
}

/** A sandbox that has been seen to work here, or why there is none and how to get one. */
export function findSandbox(): { sandbox: Sandbox; problem?: never } | { sandbox?: never; problem: string } {
  if (process.platform !== "linux") {
    return { problem: "the sandbox needs Linux: use a Linux container, virtual machine or WSL" };
  }
  const program = findProgram("bwrap");
  if (!program) {
    return {
      problem: "bubblewrap is not installed: try `apt install bubblewrap` or `dnf install bubblewrap`",
    };
  }
  const sandbox = bubblewrap(program);
  const flags = [...sandbox.enter([], "/", {}).slice(1), "/bin/sh", "-c", ":"];
  const probe = spawnSync(program, flags, { encoding: "utf8", env: {}, timeout: 30_000 });
  if (probe.status === 0) return { sandbox };
  const cause = probe.error?.message ?? probe.stderr.trim();
  return {
    problem: `bubblewrap does not work here (${cause}): allow unprivileged user namespaces, or in Docker pass \`${dockerOptions}\``,
  };
}
