/** Tests of `$OSTYPE` ask Nushell for the system by its own name. */
import type { PatternPiece } from "../../src/engine/patterns/holes.js";
import type { Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

const OSTYPES = {
  linux: "linux-gnu",
  macos: "darwin",
  windows: "msys",
  freebsd: "freebsd",
  netbsd: "netbsd",
  openbsd: "openbsd",
};

export function isSystemType({ expr }: Value): boolean {
  return expr.kind === "call" && expr.name === "os-type";
}

/** The systems that a plain pattern such as `darwin*` stands for. Any other word is kept, and matches none. */
export function systemsOf(pattern: readonly PatternPiece[]): string[] | undefined {
  const text = pattern
    .map(({ value, quoted }) => (quoted ? value.known?.replaceAll("*", "?") : value.known) ?? "?")
    .join("");
  if (!/^\*?[\w-]+\*?$/.test(text)) return undefined;
  const regex = new RegExp(`^${text.replaceAll("*", ".*")}$`);
  const systems = Object.entries(OSTYPES).flatMap(([name, type]) => (regex.test(type) ? [name] : []));
  if (systems.length > 0) return systems;
  const word = text.replaceAll("*", "");
  return Object.hasOwn(OSTYPES, word) ? undefined : [word];
}

export function isSystem(subject: Value, pattern: readonly PatternPiece[]): Expr | undefined {
  const systems = isSystemType(subject) ? systemsOf(pattern)?.map(str) : undefined;
  return (
    systems &&
    (systems.length === 1 ? nu`$nu.os-info.name == ${systems[0]}` : nu`$nu.os-info.name in [${systems}]`)
  );
}
