/** What a script is given and what it does. `verify` and the corpus share these. */
import type { Step } from "./trace.js";

export type Entry =
  /** Of the paths that are hard links to one file, all but the first name the first in `sameAs`. */
  (
    | { readonly kind: "file"; readonly content: Buffer; readonly mode: number; readonly sameAs?: string }
    | { readonly kind: "folder"; readonly mode: number }
    | { readonly kind: "link"; readonly target: string }
    /** A named pipe, socket or device. */
    | { readonly kind: "special" }
  ) & { readonly modified?: Date };

/** Paths are relative to the working folder, or start with `~/`. */
export type Tree = ReadonlyMap<string, Entry>;
export type Change = Entry | { readonly kind: "removed" };
export type Changes = ReadonlyMap<string, Change>;

export const usualMode = { file: 0o644, executable: 0o755, folder: 0o755 } as const;

/** A recorder that stands in for a program. */
export interface Stub {
  readonly name: string;
  readonly output: Buffer;
  readonly status: number;
  readonly readsStdin: boolean;
}

export interface Scenario {
  readonly args: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
  readonly stdin?: Buffer;
  readonly files: Tree;
  readonly stubs: readonly Stub[];
  /** Names of files, each with the name that results show in its place. */
  readonly formerNames?: ReadonlyMap<string, string>;
}

export interface Call {
  /** The command line, on one line. */
  readonly text: string;
  /** It read from a pipe, so it raced with the stage before it. */
  readonly piped?: boolean;
  /** A recording holds neither of these. */
  readonly folder?: string;
  readonly environment?: ReadonlyMap<string, string>;
}

export interface Outcome {
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  readonly status: number;
  readonly changes: Changes;
  readonly calls: readonly Call[];
  /** Why the run was cut short, when it hit a limit. */
  readonly stopped?: string;
  /** Why this may not be what the script does when nothing confines it. */
  readonly doubt?: string;
  /** When each file was modified. A recording holds neither this nor what follows. */
  readonly times?: ReadonlyMap<string, string>;
  /** What is left in the temporary folders. */
  readonly temporary?: Tree;
  readonly trace?: readonly Step[];
}
