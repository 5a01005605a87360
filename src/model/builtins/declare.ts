/** The options and operands of `local`, `declare`, `typeset`, `export` and `readonly`. */
import type { Word } from "../../syntax/bash/ast.js";
import { literalText } from "../../syntax/bash/words.js";
import { Declined } from "../../declined.js";
import type { Description } from "../traits.js";

export const DECLARING = ["local", "declare", "typeset", "export", "readonly"];

const IMPLIED: Readonly<Record<string, string>> = { export: "x", readonly: "r" };

export interface Declaring {
  /** The letters of its options, with those that its name implies. */
  readonly flags: string;
  readonly operands: readonly Word[];
  readonly isLocal: boolean;
  /** It is about functions, and not variables. */
  readonly ofFunctions: boolean;
}

export function parseDeclaring(
  name: string,
  words: readonly Word[],
  inFunction: boolean,
): Declaring | Declined {
  const count = words.findIndex((word) => !/^[-+]./.test(literalText(word) ?? "")) >>> 0;
  const operands = words.slice(count);
  const flags = (IMPLIED[name] ?? "") + words.slice(0, count).map(literalText).join("").replaceAll("-", "");
  if (/[fF]/.test(flags)) return { flags, operands, isLocal: false, ofFunctions: true };
  const unknown = /[^aAgilrux]/.exec(name === "export" ? flags : flags.replace("n", ""));
  if (unknown) return new Declined(`the option ${unknown[0]} of ${name} is not translated`);
  if (operands.length === 0) return new Declined(`${name} lists variables`);
  if (name === "local" && !inFunction) return new Declined("`local` is outside a function");
  return {
    flags,
    operands,
    isLocal: inFunction && !(name in IMPLIED) && !flags.includes("g"),
    ofFunctions: false,
  };
}

/** Reads `"$name=value"`, whose name may be known although it is not written out. `rest` starts its value. */
export function declaredBy<Piece extends Description>(
  pieces: readonly Piece[],
): { name: string; append: boolean; rest: string | undefined; later: readonly Piece[] } | undefined {
  const end = pieces.findIndex(({ known }) => known === undefined || known.includes("=")) >>> 0;
  const head = pieces.slice(0, end + 1).map(({ known }) => known ?? "\0");
  const [, name, plus, rest] = /^([A-Za-z_]\w*)(?:(\+?)=(.*))?$/s.exec(head.join("")) ?? [];
  return name === undefined ? undefined : { name, append: plus === "+", rest, later: pieces.slice(end + 1) };
}

/** The shape that the options give a variable. A new local that is given a list is no map, whatever it hides. */
export function declaredShape(flags: string, isNew: boolean): "list" | "map" | undefined {
  if (flags.includes("A")) return "map";
  return flags.includes("a") || isNew ? "list" : undefined;
}
