/** The installed package. This file and the bundles both lie one folder below its root. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

interface Manifest {
  readonly version: string;
  readonly description: string;
  readonly optionalDependencies: Readonly<Record<string, string>>;
}

export function inPackage(...names: readonly string[]): string {
  return join(dirname(fileURLToPath(import.meta.url)), "..", ...names);
}

export function readManifest(): Manifest {
  return JSON.parse(readFileSync(inPackage("package.json"), "utf8")) as Manifest;
}
