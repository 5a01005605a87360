/** A problem that the user can fix. Front ends show the message alone, without a stack trace. */
export class UserError extends Error {}

const causes: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EEXIST: "it already exists",
  EISDIR: "it is a folder",
  ELOOP: "too many symbolic links",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of the path is not a folder",
  EROFS: "the file system is read-only",
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** Turns a failed system call into "cannot ACTION: cause". */
export function cannot(action: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const cause = causes[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
  return new UserError(`cannot ${action}: ${cause}`);
}

export function attempt<T>(action: string, perform: () => T): T {
  try {
    return perform();
  } catch (error) {
    throw cannot(action, error);
  }
}
