/** The bash that one translation reads: the script, the files that it sources, and code that it holds as text. */
import type { Arithmetic, Parameter, Word } from "../syntax/bash/ast.js";
import { BraceBudget } from "../syntax/bash/braces.js";
import { BashSyntaxError } from "../syntax/bash/errors.js";
import type { BashParser } from "../syntax/bash/parse.js";
import type { Range } from "../range.js";
import type { TranslateOptions } from "../types.js";
import { Declined } from "../declined.js";
import { type Directive, directivesOf, directivesOver } from "./directives.js";
import { findTypedFlags, type TypedFlags } from "./flags/plan.js";
import { type Definition, type Fragment, Outline } from "./outline.js";

export interface ScriptOptions extends TranslateOptions {
  /** The first line of the script, which may give options such as `-e`. */
  readonly shebang?: string | undefined;
  /** Reads a file that the script names by a path relative to its own folder, if there is one. */
  readonly readFile?: ((path: string) => string | undefined) | undefined;
  /** The names in a folder, for a loop that sources whatever a pattern matches. */
  readonly listFolder?: ((path: string) => readonly string[]) | undefined;
  /** Where to look for a sourced file whose folder is known only at run time, relative to the script's own. */
  readonly sourcePaths?: readonly string[] | undefined;
  /** The name of the script's file, without its folder. */
  readonly fileName?: string | undefined;
  /** The name by which Nushell will know the module. */
  readonly moduleName?: string | undefined;
  /** The rule of an assumption that rules may not make, so that `verify` can tell whether it causes a difference. */
  readonly withheld?: string;
  /** The top folder of the script's project, relative to the script's own, as are the paths below. */
  readonly projectRoot?: string;
  /** The script is one of the commands of a folder, which are found on the `PATH` and may run each other. */
  readonly isCommand?: boolean;
  /** Whether a sourced file may become a file of its own. */
  readonly isShared?: (path: string) => boolean;
  /** The file name that another script of the project gets. */
  readonly convertedName?: (path: string) => string | undefined;
}

/** Whether the user asks for a tool to stay external. */
export function isKept(name: string, { keep }: TranslateOptions): boolean {
  return keep?.includes(name.replace(/^[ef](?=grep$)|^g(?=awk$)/, "")) === true;
}

/** Bash meets an error in such text only when it gets there, so it costs one command and not the script. */
function parsing<Parsed>(parse: () => Parsed): Parsed | Declined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof BashSyntaxError) return new Declined(error.message);
    throw error;
  }
}

function remembered<Key, Found>(table: Map<Key, Found>, key: Key, make: () => Found): Found {
  if (!table.has(key)) table.set(key, make());
  return table.get(key) as Found;
}

/** Each text is parsed once, so the analysis and the rules see the same nodes. */
export class Sources {
  readonly outline = new Outline();
  /** The files that have been read, by their path from the script's folder. */
  readonly libraries = new Map<string, Fragment>();
  /** Only a script that may name another file pays for following paths. */
  readonly mayNameFiles: boolean;
  readonly flags: TypedFlags;
  private readonly braces = new BraceBudget();
  private readonly places = new Map<Range, Range>();
  private readonly fragments = new Map<string, Fragment | Declined>();
  private readonly madeUp = new Map<string, Definition | Declined>();
  private readonly words = new Map<string, Word | Declined>();
  private readonly calculations = new Map<string, Arithmetic | Declined>();
  private readonly expansions = new Map<Word, readonly Word[] | Declined>();

  constructor(
    readonly script: Fragment,
    private readonly parser: BashParser,
    readonly options: ScriptOptions,
  ) {
    this.outline.add(script);
    const mayReplace = (loop: Range): boolean =>
      options.structured === true ||
      (this.isIdiomatic(loop) && options.withheld !== "assume/nushell-interface");
    this.flags =
      (options.structured || this.mayBeIdiomatic) && !options.module
        ? findTypedFlags(script, mayReplace)
        : { plan: undefined, refused: [] };
    const { readFile, convertedName } = options;
    const runsShell = /(\b(ba)?sh|\$BASH"?) +(-\w+ +)*"?\$/.test(script.text);
    this.mayNameFiles =
      runsShell || (!!readFile && (!!convertedName || /(^|[\s;&|(])((source|\.)\s|\.\/)/.test(script.text)));
  }

  /** Where a stretch of a fragment is for the user, if the fragment is a file. */
  placeOf(fragment: Fragment, range: Range): Range | undefined {
    if (fragment === this.script) return range;
    const { path, place } = fragment;
    if (path === undefined || !place || this.libraries.get(path) !== fragment) return undefined;
    return remembered(this.places, range, () => ({
      ...place,
      within: { path, start: range.start, end: range.end },
    }));
  }

  /** Those of the script, where one above `source` covers the whole file, and then those of the sourced file. */
  directivesAt(place: Range): readonly Directive[] {
    const own = directivesOver(this.script, place);
    const { within } = place;
    return within ? [...own, ...directivesOver(this.libraries.get(within.path), within)] : own;
  }

  /** The style at a place of the script. The innermost directive overrules the option. */
  isIdiomatic(place: Range): boolean {
    const nearest = this.directivesAt(place).findLast(({ verb }) => verb === "exact" || verb === "idiomatic");
    return nearest ? nearest.verb === "idiomatic" : this.options.idiomatic === true;
  }

  /** Whether any part of what has been read is in the idiomatic style. */
  get mayBeIdiomatic(): boolean {
    return (
      this.options.idiomatic === true ||
      [this.script, ...this.libraries.values()].some((fragment) =>
        directivesOf(fragment).some(({ verb }) => verb === "idiomatic"),
      )
    );
  }

  arithmeticOf(text: string): Arithmetic | Declined {
    return remembered(this.calculations, text, () => parsing(() => this.parser.parseArithmetic(text)));
  }

  /** Reads a text such as `name` or `name[2]` as the variable that it names. */
  referenceOf(text: string): Pick<Parameter, "name" | "index"> | Declined {
    const word = remembered(this.words, text, () => parsing(() => this.parser.parseWord(`\${${text}}`)));
    if (word instanceof Declined) return word;
    const [part, ...others] = word.parts;
    return part?.kind === "parameter" && others.length === 0 && !part.operation && !part.indirect
      ? part
      : new Declined(`"${text}" is not the name of a variable`);
  }

  /** The words that a word's braces give. */
  bracesOf(word: Word): readonly Word[] | Declined {
    if (!word.parts.some(({ kind }) => kind === "braceList" || kind === "braceRange")) return [word];
    return remembered(this.expansions, word, () => parsing(() => this.braces.expand(word)));
  }

  /** A function that the translation adds. The script cannot call it by name. */
  madeUpFunction(name: string, body: string, place: Range): Definition | Declined {
    return remembered(this.madeUp, `${name}\0${body}`, () => {
      const text = `function ${name} {\n${body}\n}`;
      const parsed = parsing(() => this.parser.parse(text));
      if (parsed instanceof Declined) return parsed;
      const node = parsed.body.items[0]?.command;
      if (node?.kind !== "function") return new Declined(`${name} cannot name a function`);
      return { node, fragment: { body: parsed.body, text, place }, version: this.madeUp.size };
    });
  }

  /** `place` is the command of the script that brings the code in. */
  fragmentOf(text: string, place: Range, path?: string): Fragment | Declined {
    return remembered(this.fragments, `${path ?? ""}\0${text}`, () => {
      const parsed = parsing(() => this.parser.parse(text));
      if (parsed instanceof Declined) return parsed;
      const fragment = { body: parsed.body, text, place, ...(path === undefined ? {} : { path }) };
      if (path !== undefined) this.libraries.set(path, fragment);
      this.outline.add(fragment);
      return fragment;
    });
  }
}
