/** The syntax tree of a GNU sed script. `Hole` is a shell value that is spliced into the script's text. */

export type Spliced<Hole> = readonly (string | Hole)[];

export interface Regex<Hole> {
  /** As written between the delimiters, with escaped delimiters made plain. Empty means the last one used. */
  readonly source: Spliced<Hole>;
  readonly ignoreCase: boolean;
  readonly multiline: boolean;
}

export type Address<Hole> =
  | { readonly kind: "line"; readonly line: number | Hole }
  | { readonly kind: "step"; readonly first: number; readonly step: number }
  | { readonly kind: "last" }
  | { readonly kind: "match"; readonly regex: Regex<Hole> };

export type RangeEnd<Hole> =
  | Address<Hole>
  | { readonly kind: "following"; readonly count: number | Hole }
  | { readonly kind: "multiple"; readonly of: number };

export interface Selector<Hole> {
  readonly from?: Address<Hole> | undefined;
  readonly to?: RangeEnd<Hole> | undefined;
  readonly negated: boolean;
}

export interface Substitution<Hole> {
  readonly name: "s";
  readonly regex: Regex<Hole>;
  readonly replacement: Spliced<Hole>;
  readonly global: boolean;
  /** The first match to replace, from 1. */
  readonly occurrence: number;
  readonly print: boolean;
  readonly execute: boolean;
  readonly file?: Spliced<Hole> | undefined;
}

export interface Text<Hole> {
  /** With its escapes resolved, and no final newline. A script that ends in `a\` has none. */
  readonly text: Spliced<Hole> | undefined;
  /** No backslash introduces it, so sed skips the blanks before it. */
  readonly skipsBlanks: boolean;
}

export type PlainName = "=" | "d" | "D" | "F" | "g" | "G" | "h" | "H" | "n" | "N" | "p" | "P" | "x" | "z";

export type Action<Hole> =
  | Substitution<Hole>
  | { readonly name: PlainName }
  | { readonly name: "{"; readonly body: readonly Command<Hole>[] }
  | { readonly name: "y"; readonly pairs: readonly (readonly [string, string])[] }
  | ({ readonly name: "a" | "i" | "c" } & Text<Hole>)
  /** A branch to the empty label goes to the end of the script. */
  | { readonly name: ":" | "b" | "t" | "T"; readonly label: string }
  | { readonly name: "q" | "Q"; readonly status: number }
  | { readonly name: "l"; readonly width: number | undefined }
  | { readonly name: "r" | "R" | "w" | "W"; readonly file: Spliced<Hole> }
  | { readonly name: "e"; readonly command: Spliced<Hole> };

export type Command<Hole> = Action<Hole> & { readonly selector: Selector<Hole> };

export interface Script<Hole> {
  readonly commands: readonly Command<Hole>[];
  /** The script starts with the line `#n`, which acts as `-n`. */
  readonly quiet: boolean;
}

/** Every command, with those of a block after the block itself. */
export function allCommands<Hole>(commands: readonly Command<Hole>[]): Command<Hole>[] {
  return commands.flatMap((command) =>
    command.name === "{" ? [command, ...allCommands(command.body)] : [command],
  );
}
