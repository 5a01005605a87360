import { spawnSync } from "node:child_process";

/** For `skipIf`: true when a development tool is absent. CI skips nothing, so there the test fails. */
export function lacks(tool) {
  return !process.env.CI && spawnSync("sh", ["-c", 'command -v "$0"', tool]).status !== 0;
}
