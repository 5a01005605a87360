/** The format of `-printf`, as a string made of a row's columns. */
import { Declined, mapOrDecline } from "../../../src/declined.js";
import type { Expr } from "../../../src/nu/ast.js";
import { concat } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { convertText } from "../../printf/conversion.js";
import { resolveEscapes } from "../../printf/escapes.js";

const PIECE = /[^%\\]+|\\(?:[0-7]{1,3}|[abfnrtv\\])|%%|%(-?)([1-9]\d*)?([AT].|[a-zA-Z])|[^]/g;
const COLUMNS: Readonly<Record<string, string>> = {
  p: "path",
  f: "name",
  d: "depth",
  u: "user",
  g: "group",
  n: "num_links",
  i: "inode",
};
const TIMES: Readonly<Record<string, string>> = {
  "@": "%s.%f0",
  "+": "%F+%T.%f0",
  S: "%S.%f0",
  T: "%T.%f0",
};

type Column = (key: string) => Expr;

/** `root` is the only start path, where there is just one. */
export function formatRow(format: string, column: Column, root: Expr | undefined): Expr | Declined {
  const pieces = mapOrDecline([...format.matchAll(PIECE)], ([text, flags = "", width, directive]) => {
    if (directive === undefined) return plainText(text);
    const value = directiveValue(directive, column, root);
    if (value instanceof Declined || !width) return value;
    return convertText(
      { flags, width: Number(width), precision: undefined },
      nu`${value} | into string`,
      "bytes",
    );
  });
  return pieces instanceof Declined ? pieces : concat(pieces);
}

function plainText(text: string): string | Declined {
  if (text === "%" || text === "\\") return new Declined("its -printf format is not translated");
  if (text === "%%") return "%";
  const resolved = resolveEscapes(text, "format");
  return resolved instanceof Declined ? resolved : resolved.text;
}

function directiveValue(directive: string, column: Column, root: Expr | undefined): Expr | Declined {
  const key = COLUMNS[directive];
  if (key) return column(key);
  const [kind, code = ""] = directive;
  const time = TIMES[code] ?? (/[HIklMpaAbBdDFhjmUwWyY]/.test(code) && `%${code}`);
  if (time) return nu`${column(kind === "A" ? "accessed" : "modified")} | format date ${time}`;
  if (directive === "s") return nu`${column("size")} | into int`;
  if (directive === "l") return nu`${column("target")} | default ""`;
  if (directive === "h")
    return nu`${column("path")} | str replace --regex '^[^/]+/*$' "./" | str replace --regex '/[^/]*$' ""`;
  if (directive === "y") return nu`${column("type")} | str replace "symlink" "l" | str substring 0..0`;
  if (directive === "P" && root)
    return nu`${column("path")} | str replace ${root} "" | str trim --left --char "/"`;
  return new Declined(`%${directive} in its -printf format is not translated`);
}
