/** grep on several files, or on folders. A file that cannot be read is reported and skipped. */
import { Declined } from "../../src/declined.js";
import { asList, isSingle } from "../../src/engine/argument.js";
import { fileFlow, type Flow, linesFlow } from "../../src/engine/flow.js";
import { fileAmong, isStandardInput, mayVanish } from "../../src/engine/operands.js";
import { flags } from "../../src/engine/paths.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { and, declare, not, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { standardInputName } from "./input.js";
import { ownName } from "./names.js";
import { asOutput, kept, type Outcome } from "./output.js";
import { keepingTilde, pathsOf, plainPaths, showsNames } from "./paths.js";
import {
  anySelected,
  type Label,
  mayMatchNothing,
  parameter,
  printedLines,
  type Search,
  selectedLines,
  separatorOf,
  shown,
} from "./search.js";
import type { Settings } from "./settings.js";

/** In the idiomatic style, a file that cannot be read is an error. `-I` says that some are not text. */
export function stopsAtBadFile(call: ToolCall, { options }: Settings): boolean {
  return call.idiomatic && !options.has("skipBinary");
}

class FileSearch {
  private readonly before: Statement[] = [];
  private readonly file: Expr;
  private readonly paths: Expr;
  private readonly isPlain: boolean;
  /** Unquoted operands that expand to nothing leave grep reading standard input, which is then named `-`. */
  private readonly mayReadInput: boolean;

  constructor(
    private readonly call: ToolCall,
    private readonly search: Search,
  ) {
    this.file = parameter(search, "file");
    this.isPlain = stopsAtBadFile(call, search);
    this.paths = this.isPlain ? plainPaths(search) : pathsOf(search);
    this.mayReadInput = mayVanish(search.files);
  }

  outcome(): Outcome {
    const outcome = this.reported();
    const { output } = outcome;
    return output && !this.call.statusObserved
      ? { output, before: this.before }
      : { ...outcome, before: this.before };
  }

  private reported(): Outcome {
    const { report } = this.search;
    if (report === "nothing") return this.test();
    return report === "matching" || report === "others" ? this.names() : this.lines();
  }

  private named(hint: string, value: Expr): Expr {
    const name = ownName(this.call, hint);
    this.before.push(declare("let", name, value));
    return variable(name);
  }

  private kept(hint: string, value: Expr): Expr {
    const result = kept(this.call, hint, value);
    this.before.push(...result.before);
    return result.value;
  }

  /** A folder among the operands counts as an empty file for `-c` and `-L`. */
  private get listsFolders(): boolean {
    const { report, isRecursive } = this.search;
    return !this.isPlain && !isRecursive && (report === "count" || report === "others");
  }

  /** A path may hold a `..`, which Nushell would resolve in its own way. */
  private get dots(): Expr[] {
    return flags({ dots: this.search.files.some((file) => may(file, May.holdDots | May.comeFromCaller)) });
  }

  private sources(): Expr {
    if (this.isPlain) return this.paths;
    const { options, report, isRecursive, files } = this.search;
    const quietly = this.listsFolders
      ? nu`where { ${keepingTilde(files, "path exists")} }`
      : nu`where { can-read ${this.dots} }`;
    const loudly = this.listsFolders ? nu`existing` : nu`readable ${this.dots}`;
    const filter = options.has("silent") || this.call.quiet ? quietly : loudly;
    const printsLines = report === "lines" || report === "matches" || report === "context";
    const skipsBinary = options.has("skipBinary") || (printsLines && (isRecursive || !files.every(isSingle)));
    if (options.has("skipBinary") && (report === "count" || report === "others"))
      this.search.refusals.add("-I with -c or -L is not translated");
    const readable = nu`${this.paths} | ${filter}`;
    return skipsBinary && !options.has("text", "nullData") ? nu`${readable} | text-files` : readable;
  }

  private content(): Flow {
    if (this.isPlain) return fileFlow(this.file);
    if (!this.listsFolders) return fileAmong(this.search.files, this.file);
    if (this.search.options.has("nullData"))
      this.search.refusals.add("-z with -c or -L on several files is not translated");
    return linesFlow(nu`read-lines ${this.dots} ${this.file}`);
  }

  /** The error of a file travels on as an item until `collect` or `print` raises it. */
  private checked(items: Expr): Expr {
    return this.isPlain && this.call.destination !== "terminal" ? nu`${items} | collect` : items;
  }

  private orInput(fromFiles: Expr, fromInput: (flow: Flow) => Expr): Expr {
    if (!this.mayReadInput) return fromFiles;
    if (this.search.isRecursive) this.search.refusals.add("its operands could expand to nothing");
    return nu`if (${asList(this.search.files)} | is-empty) { ${fromInput(this.call.input())} } else { ${fromFiles} }`;
  }

  /** An error outweighs a match, except under `-q`. */
  private status(found: Expr): NonNullable<Outcome["status"]> {
    const { files, isRecursive, options } = this.search;
    const fallible = files.filter(
      (file) =>
        !isSingle(file) ||
        !(file.temporaryFile || file.known === "/dev/null" || (isRecursive && file.known === ".")),
    );
    if (fallible.length === 0 || this.isPlain) return { test: found };
    const allRead = isRecursive
      ? nu`${asList(fallible)} | all { ${keepingTilde(fallible, "path exists")} }`
      : nu`${asList(fallible)} | all { can-read ${this.dots} }`;
    if (options.has("quiet"))
      return { test: found, exactCode: nu`if ${found} { 0 } else if ${allRead} { 1 } else { 2 }` };
    return {
      test: and(allRead, found),
      exactCode: nu`if ${not(allRead)} { 2 } else if ${found} { 0 } else { 1 }`,
    };
  }

  private anyFound(): Expr {
    const { search, file } = this;
    const found = nu`${this.sources()} | any {|${file}| ${anySelected(search, this.content())} }`;
    return this.orInput(found, (flow) => anySelected(search, flow));
  }

  private test(): Outcome {
    return { status: this.status(this.anyFound()) };
  }

  private names(): Outcome {
    const { search, file } = this;
    const isListed = (flow: Flow): Expr =>
      search.report === "matching" ? anySelected(search, flow) : not(anySelected(search, flow));
    const sources = search.report === "others" ? this.kept("files", this.sources()) : this.sources();
    const listed = this.orInput(
      this.checked(nu`${sources} | where {|${file}| ${isListed(this.content())} }`),
      (flow) => nu`if ${isListed(flow)} { [${standardInputName(search)}] } else { [] }`,
    );
    if (this.isPlain && search.report === "matching")
      return { output: asOutput(search, listed), status: "found" };
    const names = this.kept("names", listed);
    const searched = this.mayReadInput ? nu`[(${sources} | length) 1] | math max` : nu`${sources} | length`;
    const found =
      search.report === "matching" ? nu`${names} | is-not-empty` : nu`(${names} | length) < ${searched}`;
    return { output: asOutput(search, names), status: this.status(found) };
  }

  private label(): Label | undefined {
    const isShown = showsNames(this.search);
    if (isShown.kind === "bool") return isShown.value ? { name: this.file, optional: false } : undefined;
    if (this.search.asTable) return { name: this.file, optional: false };
    return { name: nu`if ${this.named("show_names", isShown)} { ${this.file} }`, optional: true };
  }

  private linesOfOne(flow: Flow, label: Label | undefined): Expr {
    const { search } = this;
    if (search.report !== "count") return printedLines(search, flow, label);
    const count = nu`${selectedLines(search, flow)} | length`;
    return label ? shown(search, label, [["count", count]]) : nu`${count} | into string`;
  }

  private lines(): Outcome {
    const { search, file } = this;
    const label = this.label();
    const each = nu`{|${file}| ${this.linesOfOne(this.content(), label)} }`;
    const all = this.orInput(this.checked(this.joined(each)), (flow) => {
      const isLabelled = search.options.last("withName", "withoutName") === "withName" || search.asTable;
      const lines = this.linesOfOne(
        flow,
        label && isLabelled ? { name: standardInputName(search), optional: false } : undefined,
      );
      return search.report === "count" ? nu`[${lines}]` : lines;
    });
    if (mayMatchNothing(search) && this.call.statusObserved) {
      if (this.mayReadInput)
        this.search.refusals.add("-o with a pattern that can match empty text needs its input twice");
      return { output: asOutput(search, all, label), status: this.status(this.anyFound()) };
    }
    if (this.isPlain && search.report !== "count" && !search.asTable)
      return { output: asOutput(search, all, label), status: "found" };
    const lines = this.kept("found", all);
    const counted =
      search.asTable && label
        ? nu`${lines} | any { $in.count > 0 }`
        : nu`${lines} | any { $in !~ '(^|:)0$' }`;
    const found = search.report === "count" ? counted : nu`${lines} | is-not-empty`;
    return { output: asOutput(search, lines, label), status: this.status(found) };
  }

  private joined(each: Expr): Expr {
    const { report, options } = this.search;
    if (report === "count") return nu`${this.sources()} | each ${each}`;
    if (report !== "context" || options.last("separator", "noSeparator") === "noSeparator")
      return nu`${this.sources()} | each --flatten ${each}`;
    return nu`${this.sources()} | each ${each} | compact --empty | each { prepend ${separatorOf(this.search)} } | flatten | skip 1`;
  }
}

export function searchFiles(call: ToolCall, search: Search): Outcome | Declined {
  if (search.files.some(isStandardInput)) return new Declined("it reads standard input among its files");
  return new FileSearch(call, search).outcome();
}
