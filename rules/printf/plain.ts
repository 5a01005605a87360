/** The idiomatic style takes a variable's text as it is, unless the script shows that it holds escapes. */
import { type Argument, isSingle, single } from "../../src/engine/argument.js";
import type { ToolCall } from "../../src/engine/tool.js";
import type { Value } from "../../src/engine/value.js";
import { choicesOf, may, May } from "../../src/model/traits.js";

/** An escape in quotes, on a line whose command does not read it itself. */
const STORED_ESCAPE =
  /^(?!.*\b(?:echo|printf|sed|awk|grep|tr|read|cut|perl|jq|IFS)\b)[^\n#]*(?<!\$)["'][^\n"']*\\[nt]/m;
/** A colour code that goes somewhere else than straight to echo or printf. */
const PASSED_COLOUR =
  /^[ \t]*(?:\w+ )?(\w+)=["']\\(?:e|033|x1b)[^]*?^(?!.*\b(?:echo|printf)\b).*\$\{?\1\b|^(?!.*\b(?:echo|printf)\b|[ \t]*(?:\w+ )?\w+=["']\\).*\\(?:e|033|x1b)\[/m;

/** Text from outside has every trait. Text that lacks one was put together by the script. */
function isUnseen(value: Value | Argument): boolean {
  return (
    value.known === undefined &&
    value.choices === undefined &&
    may(value, May.startWithTilde | May.comeFromCaller)
  );
}

/** The word without those of these traits that it has only because nothing is known of it. */
export function takenAsPlain(call: ToolCall, word: Argument, traits: number): Argument {
  const isDoubtful = (value: Value | Argument): boolean => isUnseen(value) && may(value, traits);
  const pieces = isSingle(word) ? word.pieces : [word];
  if (!call.idiomatic || !pieces.some(isDoubtful) || (isSingle(word) && choicesOf(word))) return word;
  if (call.scriptHolds(STORED_ESCAPE) || call.scriptHolds(PASSED_COLOUR) || !call.assume("well-formed-data"))
    return word;
  if (!isSingle(word)) return { ...word, traits: word.traits & ~traits };
  const plain = word.pieces.map((piece) =>
    isDoubtful(piece) ? { ...piece, traits: piece.traits & ~traits } : piece,
  );
  const left = plain.reduce((all, piece) => all | (piece.traits & traits), 0);
  return single({ ...word, traits: (word.traits & ~traits) | left }, plain);
}
