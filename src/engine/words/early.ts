/** Arguments that must be expanded before their command starts. */
import type { Statement } from "../../nu/ast.js";
import { printInline } from "../../nu/print.js";
import { contains } from "../../nu/walk.js";
import type { Argument } from "../argument.js";
import type { Context } from "../context.js";
import { usageOf } from "../polish/usage.js";
import { stdoutOf } from "../streams.js";
import { bind, hoist, temporary } from "../temporaries.js";

function isGlob(node: Statement): boolean {
  return (
    node.kind === "call" && /^(ls|expand-(glob|globs|words)|glob-(names|paths)|full-globs?)$/.test(node.name)
  );
}

/** In `command "$(cat file)" * > file`, bash reads the file and its folder before it creates or empties it. */
export function beforeRedirection(args: readonly Argument[], context: Context): readonly Argument[] {
  const sink = stdoutOf(context);
  if (!context.wordStreams || sink.kind !== "file") return args;
  const path = printInline(sink.path).replace(/^["']|["']$/g, "");
  return args.map((argument) =>
    printInline(argument.expr).includes(path) || contains(argument.expr, isGlob)
      ? { ...argument, expr: hoist(context, argument.expr, "value") }
      : argument,
  );
}

/** For a command that runs inside a closure, where the assignment of `$((n++))` would be lost. */
export function beforeClosure(args: readonly Argument[], context: Context): readonly Argument[] {
  if (args.every(({ expr }) => usageOf(expr).writes.size === 0)) return args;
  return args.map((argument) => {
    const value = temporary(context, "value");
    context.setup.push(bind(value, argument.expr));
    return { ...argument, expr: value };
  });
}
