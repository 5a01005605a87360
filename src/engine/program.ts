/** What all parts of one translation share. */
import { Solver } from "../analysis/facts.js";
import { type Fragment, Outline } from "../analysis/outline.js";
import type { Arithmetic, Command, SimpleCommand, Word } from "../bash/ast.js";
import { BraceBudget } from "../bash/braces.js";
import { BashSyntaxError } from "../bash/errors.js";
import type { BashParser } from "../bash/parse.js";
import type { Block } from "../nu/ast.js";
import type { Range } from "../range.js";
import type { TranslateOptions } from "../types.js";
import type { Context, Unit } from "./context.js";
import type { Result } from "./result.js";
import { decline, type Rule } from "./rule.js";
import type { ToolRule } from "./tool.js";

/** Translates one kind of command. It may `decline`, and the next rule for that kind is tried. */
export interface CommandRule<Node extends Command = Command> extends Rule {
  readonly kinds: readonly Node["kind"][];
  /** Which commands of those kinds it is for, if not all. */
  accepts?(node: Node): boolean;
  translate(node: Node, context: Context): Result;
}

export interface BuiltinCall {
  readonly name: string;
  /** The words after the name, not yet expanded. */
  readonly words: readonly Word[];
  readonly node: SimpleCommand;
}

/** Translates a command that acts on the shell itself, such as `cd` or `read`. */
export interface BuiltinRule extends Rule {
  readonly commands: readonly string[];
  translate(call: BuiltinCall, context: Context): Result;
}

export interface RuleSet {
  readonly commands: readonly CommandRule[];
  readonly builtins: readonly BuiltinRule[];
  readonly tools: readonly ToolRule[];
  /** Takes what every other rule declined. */
  readonly fallback: (node: Command, context: Context, reason: string) => Result;
}

export interface EngineOptions extends TranslateOptions {
  /** The first line of the script, which may give options such as `-e`. */
  readonly shebang?: string | undefined;
  /** Reads a file that the script names by a path relative to its own folder, if there is one. */
  readonly readFile?: ((path: string) => string | undefined) | undefined;
  /** The name of the script's file, without its folder. */
  readonly fileName?: string | undefined;
  /** The name by which Nushell will know the module. */
  readonly moduleName?: string | undefined;
  /** The top folder of the script's project, relative to the script's own, as are the paths below. */
  readonly projectRoot?: string;
  /** Whether a sourced file may become a file of its own. */
  readonly isShared?: (path: string) => boolean;
  /** The file name that another script of the project gets. */
  readonly convertedName?: (path: string) => string | undefined;
  /** Lets several programs number the nodes that they share alike. */
  readonly numbers?: Map<object, number>;
}

export interface FinishedUnit {
  readonly unit: Unit;
  readonly body: Block;
  /** For the top level: what must run before `body`, and the name of the list of arguments. */
  readonly preamble?: Block;
  readonly argumentsName?: string;
}

export class Program {
  readonly solver = new Solver();
  readonly outline = new Outline();
  readonly braces = new BraceBudget();
  /** The latest translation of each unit. */
  readonly units = new Map<string, FinishedUnit>();
  /** The sourced files, by their path from the script's folder. */
  readonly libraries = new Map<string, Fragment>();
  private readonly places = new Map<Range, Range>();
  private readonly numbers: Map<object, number>;
  private readonly fragments = new Map<string, Fragment>();

  private readonly words = new Map<string, Word>();
  private readonly calculations = new Map<string, Arithmetic>();

  constructor(
    readonly script: Fragment,
    readonly parser: BashParser,
    readonly rules: RuleSet,
    readonly options: EngineOptions,
  ) {
    this.numbers = options.numbers ?? new Map();
    this.outline.add(script);
  }

  /** Where a stretch of a fragment is for the user, if the fragment is a file. */
  placeOf(fragment: Fragment, range: Range): Range | undefined {
    if (fragment === this.script) return range;
    const { path, place } = fragment;
    if (path === undefined || !place || this.libraries.get(path) !== fragment) return undefined;
    const found = this.places.get(range) ?? {
      ...place,
      within: { path, start: range.start, end: range.end },
    };
    this.places.set(range, found);
    return found;
  }

  numberOf(node: object): number {
    const number = this.numbers.get(node) ?? this.numbers.size;
    this.numbers.set(node, number);
    return number;
  }

  arithmeticOf(text: string): Arithmetic {
    const parsed = this.calculations.get(text) ?? parsing(() => this.parser.parseArithmetic(text));
    this.calculations.set(text, parsed);
    return parsed;
  }

  wordOf(text: string): Word {
    const parsed = this.words.get(text) ?? parsing(() => this.parser.parseWord(text));
    this.words.set(text, parsed);
    return parsed;
  }

  /** Parses code that the script holds as text. Every run gets the same nodes, so facts about them last. */
  fragmentOf(text: string, place: Range, path?: string): Fragment {
    const key = `${path ?? ""}\0${text}`;
    let fragment = this.fragments.get(key);
    if (!fragment) {
      fragment = {
        body: parsing(() => this.parser.parse(text)).body,
        text,
        place,
        ...(path === undefined ? {} : { path }),
      };
      this.fragments.set(key, fragment);
      if (path !== undefined) this.libraries.set(path, fragment);
      this.outline.add(fragment);
    }
    return fragment;
  }
}

/** Bash meets an error in such text only when it gets there, so it costs one command and not the script. */
export function parsing<Parsed>(parse: () => Parsed): Parsed {
  try {
    return parse();
  } catch (error) {
    if (error instanceof BashSyntaxError) decline(error.message);
    throw error;
  }
}
