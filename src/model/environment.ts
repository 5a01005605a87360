/** Nushell ignores case in `$env`, and keeps some names there for itself. */

const TAKEN_IN_ENV =
  /^(path|home|pwd|oldpwd|user|logname|shell|term|lang|editor|display|hostname|tmp|temp|tmpdir|tz|config|vars|exports|streams|subshell)$/i;

/** Whether `$env` would confuse the name with a common one, or with its twin in capitals that `isTaken`. */
export function isAmbiguous(name: string, isTaken: (twin: string) => boolean): boolean {
  const twin = name.toUpperCase();
  if (TAKEN_IN_ENV.test(name) && (name !== twin || /^(CONFIG|VARS|EXPORTS|STREAMS)$/.test(name))) return true;
  return name !== twin && isTaken(twin);
}
