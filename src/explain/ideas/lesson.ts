import type { Origin, Statement } from "../../nu/ast.js";
import { isExpr } from "../../nu/build.js";
import { print, printInline } from "../../nu/print.js";
import type { Range } from "../../range.js";
import type { SimpleCommand } from "../../syntax/bash/ast.js";
import { literalText } from "../../syntax/bash/words.js";
import type { Evidence } from "../evidence.js";

/** A place in the script that shows an idea. */
export interface Sighting {
  readonly origin: Origin;
  /** The variable, function or command that it is about, where the bash itself is too long a name. */
  readonly name?: string;
  /** The code to point at, where that is not simply what the bash became. */
  readonly nushell?: string;
}

/** The script's own words, as code spans. */
export interface Wording {
  /** The first sighting. */
  readonly bash: string;
  readonly nushell: string;
  readonly name: string;
  /** The names of all sightings, as a list. */
  readonly names: string;
}

/** One side of an idea. It is taught once, at its first sighting. */
export interface Lesson {
  readonly title: string;
  /** The rule whose doing this is. The short form names it, and leaves out the rule's own text. */
  readonly rule?: string;
  /** One sentence, which is true of every sighting. */
  brief(wording: Wording): string;
  find(evidence: Evidence): readonly Sighting[];
  teach(wording: Wording): string;
}

/** Something that bash users trip on in Nushell. */
export interface Idea {
  readonly id: string;
  readonly lessons: readonly Lesson[];
}

export function sightingAt({ range }: { readonly range: Range }, name?: string): Sighting {
  return { origin: { rule: "", range }, name };
}

export function codeOf(node: Statement): string {
  return isExpr(node) ? printInline(node) : print([node]).code.trimEnd();
}

/** The script's simple commands, each with its name and arguments where those are plain text. */
export function simpleCommands({ bash }: Evidence): { node: SimpleCommand; name: string; args: string[] }[] {
  return bash.command.flatMap((node) => {
    if (node.kind !== "simple") return [];
    const [name = "", ...args] = node.words.map((word) => literalText(word) ?? "");
    return { node, name, args };
  });
}
