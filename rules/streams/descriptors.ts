/** Works out where each descriptor leads after a command's redirections. */
import { Declined } from "../../src/declined.js";
import { isSingle } from "../../src/engine/argument.js";
import { at, type Context, warn } from "../../src/engine/context.js";
import { noteRule } from "../../src/engine/dispatch.js";
import { bytesFlow, fileFlow, lineFlow } from "../../src/engine/flow.js";
import { flowSource, sharedSource } from "../../src/engine/input.js";
import { hasManyDots, outline } from "../../src/engine/paths.js";
import { paceAt } from "../../src/engine/stages.js";
import {
  newSink,
  type Sink,
  type Source,
  type Streams,
  withInput,
  withOutput,
} from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { bind, hoist, temporary } from "../../src/engine/temporaries.js";
import { asInputPath, asPath, asText, knownPrefix, textValue, type Value } from "../../src/engine/value.js";
import { isOn } from "../../src/engine/variables/options.js";
import { expandText, expandWord } from "../../src/engine/words/expand.js";
import { descriptorOf, isReadFrom, lateDescriptors } from "../../src/model/descriptors.js";
import { Pace } from "../../src/model/pace.js";
import { isDevice } from "../../src/model/stored.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { member } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import type { Command, Redirect, Word } from "../../src/syntax/bash/ast.js";
import { forEachCommand } from "../../src/syntax/bash/walk.js";
import { commandName } from "../../src/syntax/bash/words.js";
import { mustFlow, processOutput, startReader } from "../words/process-substitution.js";

export interface Redirected {
  readonly streams: Streams;
  /** The files that are opened for writing, and whether each is only appended to, or must be new. */
  readonly files: readonly {
    readonly sink: Sink & { kind: "file" };
    readonly appends: boolean;
    readonly isProtected: boolean;
  }[];
  /** The files that are opened for reading. */
  readonly inputs: readonly { readonly path: Expr; readonly source: Source & { kind: "flow" } }[];
}

function targetOf(word: Word, context: Context): Value | Declined {
  const [only, ...others] = expandWord(word, context);
  if (!only || others.length > 0) return new Declined("the redirection is ambiguous");
  if (!isSingle(only)) return only.unsplit ?? textValue(nu`${only.expr} | first | default ""`);
  return hasManyDots(outline(only)) ? new Declined("Nushell cannot name a path with `...` in it") : only;
}

export function notOpen(descriptor: number | string): Declined {
  return new Declined(`descriptor ${descriptor} is not open here`);
}

/** An output whose file is kept in `$env`, because `exec` chooses it at run time. */
export function lateSink(descriptor: number): Sink & { kind: "file" } {
  return { kind: "file", path: member(nu`$env.descriptors`, `fd${descriptor}`), truncate: false, uses: 1 };
}

const CHOSEN_LATE = new Declined("a descriptor is chosen at run time");

function mayChangeFolder(root: Command, { program }: Context): boolean {
  let found = false;
  forEachCommand(root, (node) => {
    const name = node.kind === "simple" && node.words.length > 0 ? (commandName(node) ?? "eval") : "";
    found ||=
      /^(cd|pushd|popd|eval|source|\.|exec|builtin|command)$/.test(name) ||
      program.outline.functions.has(name);
    return !found;
  });
  return found;
}

/** A path that stays the same while a group runs, even if the group changes its variables or its folder. */
function stablePath(value: Value, node: Command, context: Context, isGroup: boolean): Expr {
  const { plan } = context.program;
  const exact = asPath(value);
  const isPlain = exact.kind === "call" && exact.name === "exact-path" && assume(context, "ordinary-names");
  const path = isPlain ? asText(value) : exact;
  const moves =
    isGroup && plan.has("changesFolder") && !value.known?.startsWith("/") && mayChangeFolder(node, context);
  const varies = (node: Statement): boolean => {
    const last = node.kind === "member" ? node.path.at(-1)?.key : undefined;
    const name = node.kind === "variable" ? node.name : last;
    return name !== undefined && plan.variables.at(context.point, String(name)).assignments > 1;
  };
  if (!moves && !(isGroup && contains(path, varies))) return hoist(context, path, "file");
  const file = temporary(context, "file");
  context.setup.push(bind(file, moves ? nu`${path} | path expand --no-symlink` : path));
  return file;
}

export class Redirection implements Redirected {
  streams: Streams;
  readonly files: Redirected["files"][number][] = [];
  readonly inputs: Redirected["inputs"][number][] = [];

  constructor(
    private readonly node: Command,
    private readonly isGroup: boolean,
    private readonly context: Context,
  ) {
    this.streams = context.streams;
  }

  apply(redirect: Redirect): Declined | undefined {
    const { operator, descriptor, target } = redirect;
    const context = { ...at(this.context, redirect), streams: this.streams };
    noteRule(context);
    if (typeof descriptor === "string") return CHOSEN_LATE;
    if (operator === "<>") return this.openBothWays(redirect, descriptor ?? 0, context);
    if (operator === "<&" || operator === ">&") return this.duplicate(redirect, descriptor, context);
    if (operator.startsWith("<")) return this.read(redirect, descriptor ?? 0, context);
    const descriptors = operator.startsWith("&") ? [1, 2] : [descriptor ?? 1];
    const pipe = this.pipeTo(target, context);
    if (pipe) {
      const sink: Sink = { kind: "file", path: pipe, truncate: false, uses: 0 };
      for (const each of descriptors) this.streams = withOutput(this.streams, each, sink);
      return undefined;
    }
    const value = targetOf(target, context);
    if (value instanceof Declined) return value;
    return this.write(descriptors, value, operator, context);
  }

  private openBothWays({ target }: Redirect, descriptor: number, context: Context): Declined | undefined {
    if (
      descriptor < 3 ||
      isReadFrom(descriptor, context.fragment) ||
      context.fragment.text.includes("mkfifo")
    )
      return new Declined("a file is opened for both reading and writing");
    const value = targetOf(target, context);
    if (value instanceof Declined) return value;
    if (new RegExp(`>&${descriptor}\\b`).test(context.fragment.text) && !isDevice(value.known))
      warn(context, "this writes at the end of the file, where bash writes over its start; use `>>` or `>`");
    return this.write([descriptor], value, ">>", context);
  }

  private outputAt(descriptor: number): Sink | undefined {
    const isLate = lateDescriptors(this.context.fragment).has(descriptor);
    return this.streams.outputs.get(descriptor) ?? (isLate ? lateSink(descriptor) : undefined);
  }

  /** `> >(...)` gets what a slow command writes as it comes. */
  private pipeTo({ parts: [only, ...others] }: Word, context: Context): Expr | undefined {
    if (only?.kind !== "processSubstitution" || only.direction !== ">" || others.length > 0) return undefined;
    const isForRest = context.site.redirectsRest;
    return isForRest || paceAt(this.node, context) > Pace.quick
      ? startReader(only, context, isForRest)
      : undefined;
  }

  private read(redirect: Redirect, descriptor: number, context: Context): Declined | undefined {
    const source = this.sourceOf(redirect, context);
    if (source instanceof Declined) return source;
    const isShared = this.isGroup || descriptor !== 0;
    this.streams = withInput(
      this.streams,
      descriptor,
      isShared && !source.isShared
        ? sharedSource(source, this.context.site.opened?.get(redirect), this.context)
        : source,
    );
    return undefined;
  }

  private sourceOf({ operator, target }: Redirect, context: Context): Source | Declined {
    if (operator === "<<<") return flowSource(lineFlow(expandText(target, context)));
    if (operator === "<<") {
      const text = asText(expandText(target, context));
      return flowSource(
        bytesFlow(
          text.kind === "string" || text.kind === "interpolation" ? { ...text, style: "lines" } : text,
        ),
      );
    }
    const [only, ...others] = target.parts;
    if (only?.kind === "processSubstitution" && only.direction === "<" && others.length === 0)
      return flowSource(
        processOutput(only, context, mustFlow(only, context, this.isGroup) ? "live" : "whole"),
      );
    const value = targetOf(target, context);
    if (value instanceof Declined) return value;
    const descriptor = descriptorOf(value.known);
    if (descriptor !== undefined) return this.streams.inputs.get(descriptor) ?? notOpen(descriptor);
    if (value.known === "/dev/null") return { kind: "null" };
    const path = hoist(context, asInputPath(value), "file");
    const source = flowSource(fileFlow(path));
    this.inputs.push({ path, source });
    return source;
  }

  private write(
    descriptors: readonly number[],
    value: Value,
    operator: string,
    context: Context,
  ): Declined | undefined {
    const sink = this.sinkOf(value, operator, context);
    if (sink instanceof Declined) return sink;
    for (const each of descriptors) this.streams = withOutput(this.streams, each, sink);
    return undefined;
  }

  private sinkOf(value: Value, operator: string, context: Context): Sink | Declined {
    const descriptor = descriptorOf(value.known);
    if (descriptor !== undefined) return this.outputAt(descriptor) ?? notOpen(descriptor);
    if (value.known === "/dev/null") return newSink("null");
    if (/^\/dev\/(tcp|udp)\//.test(knownPrefix(value)))
      return new Declined("only bash can open a socket as a file");
    const appends = operator.endsWith(">>");
    const isProtected = !appends && operator !== ">|" && isOn(context, "noclobber");
    // No single statement of a group can be the one that empties the file, so it counts as used already.
    const sink: Sink = {
      kind: "file",
      path: stablePath(value, this.node, context, this.isGroup),
      truncate: !appends && !isProtected,
      uses: Number(this.isGroup),
    };
    this.files.push({ sink, appends, isProtected });
    return sink;
  }

  private duplicate(
    { operator, target }: Redirect,
    given: number | undefined,
    context: Context,
  ): Declined | undefined {
    const descriptor = given ?? (operator === "<&" ? 0 : 1);
    const value = targetOf(target, context);
    if (value instanceof Declined) return value;
    const text = value.known;
    if (text === undefined) return CHOSEN_LATE;
    if (text === "-") {
      if (descriptor === 1)
        warn(
          context,
          "standard output is discarded here, where bash closes it and a write fails; write `>/dev/null` if that is what is meant",
        );
      this.streams = withOutput(
        withInput(this.streams, descriptor, { kind: "null" }),
        descriptor,
        newSink("null"),
      );
      return undefined;
    }
    if (!/^\d+$/.test(text))
      return operator === ">&" && descriptor === 1 && !/^\d+-$/.test(text)
        ? this.write([1, 2], value, ">", context)
        : new Declined("a descriptor is moved");
    const [source, sink] = [this.streams.inputs.get(Number(text)), this.outputAt(Number(text))];
    if (!source && !sink) return notOpen(text);
    if (source) this.streams = withInput(this.streams, descriptor, source);
    if (sink) this.streams = withOutput(this.streams, descriptor, sink);
    return undefined;
  }
}
