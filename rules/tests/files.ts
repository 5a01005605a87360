/** The tests that ask about files. */
import { single } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { hasManyDots, outline, UNKNOWN } from "../../src/engine/paths.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { isCheap, sharing } from "../../src/engine/temporaries.js";
import { asPath, asText, type Value } from "../../src/engine/value.js";
import { choicesOf, may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, concat } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

/** Only the system can tell such things as whether a file may be written, without trying it. */
function byProgram(...words: readonly Expr[]): Expr {
  return nu`(^test ${words} | complete).exit_code == 0`;
}

function shapeOf(value: Value): string {
  return outline(single(value));
}

/** `path type` would follow no link at the end of `link/`, nor see through the one that led to `.`. */
function isPlainName(value: Value): boolean {
  return !may(value, May.startWithTilde | May.holdDots) && /[^./\0]$/.test(shapeOf(value));
}

/** With a final slash, only a folder or a link to one exists. `path join` adds none to an empty path. */
function existsAsFolder(value: Value): Expr {
  if (may(value, May.beEmpty)) return nu`${asText(value)} | path join "" | path exists`;
  return nu`${concat([asText(value), shapeOf(value).endsWith("/") ? "" : "/"])} | path exists`;
}

/** The path of a program or a script, which is no folder that `-x` could also ask about. */
function namesProgram(value: Value): boolean {
  return /\/s?bin\/[^/]+$|\/[^/]*\.(sh|bash|py|pl|rb)$/.test(shapeOf(value));
}

function leadsTo(type: "file" | "dir", path: Expr): Expr {
  return nu`(${path} | path expand | path type) == ${bare(type)}`;
}

/** Nushell's own commands, which expand `~` and fail on a path that goes through a file. */
function plainFileTest(operator: string, value: Value, context: Context): Expr | undefined {
  const path = asText(value);
  if (!isCheap(path) && operator === "-s")
    return sharing(
      context,
      path,
      (expr) => plainFileTest(operator, { ...value, expr, type: "string" }, context) as Expr,
    );
  switch (operator) {
    case "-e":
    case "-a":
      return nu`${path} | path exists`;
    case "-f":
      return leadsTo("file", path);
    case "-d":
      // An empty path expands to the current folder.
      if (may(value, May.beEmpty)) return existsAsFolder(value);
      return shapeOf(value).endsWith(UNKNOWN) ? leadsTo("dir", path) : existsAsFolder(value);
    case "-s":
      return nu`(${path} | path exists) and (ls --directory (${path} | path expand)).0.size > 0b`;
    case "-L":
    case "-h":
      return nu`(${path} | path type) == symlink`;
    case "-x":
      return namesProgram(value) ? nu`which ${path} | is-not-empty` : undefined;
    default:
      return undefined;
  }
}

export function fileTest(operator: string, value: Value, context: Context): Expr {
  const path = asText(value);
  if (isIdiomatic(context) && !choicesOf(value)?.some((text) => hasManyDots(text) || text.startsWith("~"))) {
    const test = plainFileTest(operator, value, context);
    if (test && may(value, May.startWithTilde | May.holdDots)) assume(context, "ordinary-names");
    return test ?? byProgram(bare(operator), path);
  }
  const isOrdinary = !may(value, May.startWithTilde | May.holdDots);
  switch (choicesOf(value)?.some(hasManyDots) || shapeOf(value).endsWith("/.") ? undefined : operator) {
    case "-e":
    case "-a":
      return may(value, May.startWithTilde | May.holdDots)
        ? nu`is-present ${path}`
        : nu`${path} | path exists`;
    case "-f":
      return isOrdinary && choicesOf(value)?.every((text) => !text.includes("/"))
        ? leadsTo("file", path)
        : nu`is-file ${path}`;
    case "-d":
      return isOrdinary ? existsAsFolder(value) : nu`is-dir ${path}`;
    case "-s":
      return nu`has-content ${path}`;
    case "-L":
    case "-h":
      return isPlainName(value) ? nu`is-link ${path}` : byProgram(bare(operator), path);
    case "-x":
      return nu`is-executable ${path}`;
    default:
      return byProgram(bare(operator === "-a" ? "-e" : operator), path);
  }
}

export function compareFiles(left: Value, operator: string, right: Value, context: Context): Expr {
  if (operator === "-ef" || isIdiomatic(context))
    return byProgram(asText(left), bare(operator), asText(right));
  const [newer, older] = operator === "-nt" ? [left, right] : [right, left];
  return nu`is-newer ${asPath(newer)} ${asPath(older)}`;
}
