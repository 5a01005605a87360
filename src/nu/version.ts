/** The oldest release that translations run on. `.ci/oldest-nushell` runs the corpus on it. */
export const OLDEST_NUSHELL = "0.114.1";

/** Whether a version such as `0.115.2-nightly.3` comes before another. */
export function isOlder(version: string, other: string): boolean {
  return version.localeCompare(other, "en", { numeric: true }) < 0;
}
