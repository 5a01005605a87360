export const exitCode = {
  done: 0,
  /** An error diagnostic, a warning under `--strict`, or a difference. */
  found: 1,
  /** Bad usage, unreadable input or invalid bash. */
  unusable: 2,
} as const;

export type ExitCode = (typeof exitCode)[keyof typeof exitCode];
