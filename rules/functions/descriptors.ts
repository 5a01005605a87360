/** Descriptors above 2, such as the 3 of `exec 3>&1`, as a function inherits them. */
import type { Facts } from "../../src/analysis/facts.js";
import type { Context } from "../../src/engine/context.js";
import { newSink, type Sink, type Streams, withOutput } from "../../src/engine/streams.js";
import type { Expr } from "../../src/nu/ast.js";
import { str, variable } from "../../src/nu/build.js";

/** A sink as a tag, if it means the same inside any `def`. */
function describe(sink: Sink, facts: Facts): string {
  if (sink.kind !== "file") return sink.kind === "routed" ? "?" : sink.kind;
  const { path } = sink;
  if (path.kind === "string") return `"${path.value}`;
  return path.kind === "variable" &&
    (facts.has(`constant:${path.name}`) || facts.has(`top-level:${path.name}`))
    ? `$${path.name}`
    : "?";
}

export function passDescriptors({ streams, unit: { facts } }: Context, callee: string): void {
  for (const descriptor of facts.all(`descriptors:${callee}`)) {
    const sink = streams.outputs.get(Number(descriptor));
    facts.add(`descriptor:${callee}:${descriptor}`, sink ? describe(sink, facts) : "?");
  }
}

/** Adds each descriptor that the script opens, and that leads to one place at every call. */
export function withInheritedDescriptors(streams: Streams, facts: Facts, id: string): Streams {
  return facts.all("opened-descriptors").reduce((all, descriptor) => {
    facts.add(`descriptors:${id}`, descriptor);
    const [tag = "?", ...others] = facts.all(`descriptor:${id}:${descriptor}`);
    if (tag === "?" || others.length > 0) return all;
    if (tag === "stdout" || tag === "stderr" || tag === "null")
      return withOutput(all, Number(descriptor), newSink(tag));
    const path: Expr = tag.startsWith("$") ? variable(tag.slice(1)) : str(tag.slice(1));
    return withOutput(all, Number(descriptor), { kind: "file", path, truncate: false, uses: 0 });
  }, streams);
}
