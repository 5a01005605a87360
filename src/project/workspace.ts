/** Reads and analyses the files of a project, each with a view of the others. */
import { join, posix } from "node:path";
import type { Finding } from "../engine/context.js";
import { decodeSource } from "../input/decode.js";
import { readScriptFile } from "../input/read.js";
import { analyse, refusal, type TracedTranslation, type Translated } from "../library/translate.js";
import type { ScriptOptions } from "../model/sources.js";
import type { Script } from "../syntax/bash/ast.js";
import type { BashParser } from "../syntax/bash/parse.js";
import type { TranslateOptions } from "../types.js";
import { cannot } from "../user-error.js";
import type { Listing } from "./discover.js";
import { nushellName, outputNamer, pathVia } from "./names.js";
import { listerIn, readerIn, sourcePathsFrom } from "./read-file.js";

export function failure(rule: string, message: string, text = ""): TracedTranslation {
  const finding: Finding = { severity: "error", rule, message, range: { start: 0, end: 0 } };
  return refusal(text, [finding]);
}

export function crash(error: unknown): TracedTranslation {
  if (process.env.BASH2NU_DEBUG) console.error(error);
  return failure("internal", `this is a bug in bash2nu: ${String(error)}`);
}

export interface ProjectOptions extends TranslateOptions {
  readonly sourcePath?: readonly string[] | undefined;
  /** The translation gets a folder of its own, where a command can keep its name. */
  readonly isApart?: boolean;
}

export class Workspace {
  readonly outputOf: (path: string) => string;
  /** Gives every script that sources a file the same nodes for it. */
  readonly parser: BashParser;

  private readonly read: (path: string) => string | undefined;
  private readonly runnable: ReadonlySet<string>;

  constructor(
    private readonly root: string,
    readonly listing: Listing,
    parser: BashParser,
    readonly options: ProjectOptions,
  ) {
    const { scripts, links } = listing;
    const scriptLinks = [...links].filter(([, target]) => scripts.includes(target)).map(([path]) => path);
    this.runnable = new Set([...scripts, ...scriptLinks]);
    this.outputOf = outputNamer([...this.runnable], (path) => this.keepsName(path));
    this.read = readerIn(root);
    const parsed = new Map<string, Script>();
    const parse = (text: string): Script =>
      parsed.set(text, parsed.get(text) ?? parser.parse(text)).get(text) as Script;
    this.parser = { ...parser, parse };
  }

  /** An executable with no extension. */
  isCommand(path: string): boolean {
    const { files, links } = this.listing;
    return ((files.get(links.get(path) ?? path) ?? 0) & 0o100) !== 0 && nushellName(path) === `${path}.nu`;
  }

  /** A command such as `bin/git-foo` is found on the `PATH`, and by the scripts that list or resolve it, under its own name. */
  private keepsName(path: string): boolean {
    return this.options.isApart === true && !this.options.module && this.isCommand(path);
  }

  /** An ignored file is not part of the project, so its text is not copied into it. */
  private isReadable(path: string): boolean {
    const { files, links } = this.listing;
    const isLinked = [...links.keys()].some((link) => `${path}/`.startsWith(`${link}/`));
    return files.has(path) || isLinked || path.startsWith("../");
  }

  private optionsFor(script: string, shares: boolean): ScriptOptions {
    const { idiomatic, structured, module, keep } = this.options;
    const inProject = (path: string): string => pathVia(script, path);
    return {
      idiomatic,
      structured,
      module,
      keep,

      fileName: posix.basename(script),
      moduleName: posix.parse(this.outputOf(script)).name,
      projectRoot: posix.relative(`/${posix.dirname(script)}`, "/") || ".",
      readFile: (path) =>
        !posix.isAbsolute(path) && this.isReadable(inProject(path)) ? this.read(inProject(path)) : undefined,
      listFolder: (path) => listerIn(this.root)(inProject(path)),
      sourcePaths: sourcePathsFrom(join(this.root, posix.dirname(script)), this.options.sourcePath),
      isCommand: this.isCommand(script),
      isShared: (path) => shares && !module && this.listing.files.has(inProject(path)),
      convertedName: (path) =>
        !module && this.runnable.has(inProject(path))
          ? posix.basename(this.outputOf(inProject(path)))
          : undefined,
    };
  }

  /** A file that cannot be read or translated gives a translation that says so. */
  analyse(path: string, shares: boolean): Translated | TracedTranslation {
    let text: string;
    try {
      text = decodeSource(readScriptFile(join(this.root, path)));
    } catch (error) {
      return failure("input/unreadable", cannot("read it", error).message);
    }
    try {
      return analyse(text, this.parser, this.optionsFor(path, shares));
    } catch (error) {
      return crash(error);
    }
  }
}
