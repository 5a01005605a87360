/** In `command "$(cat file)" > file`, bash reads the file before it empties it. */
import type { Argument } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { stdoutOf } from "../../src/engine/streams.js";
import { hoist } from "../../src/engine/temporaries.js";
import { printInline } from "../../src/nu/print.js";

export function beforeRedirection(args: readonly Argument[], context: Context): readonly Argument[] {
  const sink = stdoutOf(context);
  if (!context.wordStreams || sink.kind !== "file") return args;
  const path = printInline(sink.path).replace(/^["']|["']$/g, "");
  return args.map((argument) =>
    printInline(argument.expr).includes(path)
      ? { ...argument, expr: hoist(context, argument.expr, "value") }
      : argument,
  );
}
