/** Tells a command's options from its operands, knowing only which options take a value. */
import { type Field, literalOf, one, prefixOf, unknown } from "./text.js";

export interface Scanned {
  /** By letter, or by the whole name of a long option. A switch has itself as its value. */
  readonly options: ReadonlyMap<string, Field>;
  readonly operands: readonly Field[];
}

/** `valued` holds the letters that take a value. A builtin's options end at its first operand. */
export function scanOptions(args: readonly Field[], valued: string, stopsAtOperand: boolean): Scanned {
  const options = new Map<string, Field>();
  const operands: Field[] = [];
  const pending = args.toReversed();
  for (let word = pending.pop(); word && word.known !== "--"; word = pending.pop()) {
    const text = word.count === "one" ? prefixOf(word) : "";
    if (text.startsWith("--")) options.set(text.replace(/=.*/s, ""), word);
    else if (text.startsWith("-") && word.known !== "-") scanLetters(word, valued, pending, options);
    else {
      operands.push(word);
      if (stopsAtOperand) break;
    }
  }
  return { options, operands: [...operands, ...pending.toReversed()] };
}

function scanLetters(word: Field, valued: string, pending: Field[], options: Map<string, Field>): void {
  const letters = [...prefixOf(word).slice(1)];
  for (const [index, letter] of letters.entries()) {
    options.set(letter, word);
    if (!valued.includes(letter)) continue;
    const attached = letters.slice(index + 1).join("");
    if (word.known === undefined) options.set(letter, one(unknown(word.traits, word.origin)));
    else options.set(letter, attached === "" ? (pending.pop() ?? word) : one(literalOf(attached)));
    return;
  }
}

/** Spells out the words of an unquoted value where they are known. */
export function spelledOut(args: readonly Field[]): readonly Field[] {
  return args.flatMap((field) => field.words?.map((text) => one(literalOf(text))) ?? [field]);
}
