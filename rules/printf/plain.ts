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

/** Any escape that is not in a comment, a colour's definition, or a command that reads it at once. */
const LOOSE_ESCAPE =
  /^(?![ \t]*(?:#|echo -\w*e|printf |(?:\w+ )?\w+=["']\\(?:e|033|x1b)\[[\d;]*m["'][ \t]*(?:#.*)?$)).*\\[abcefnrtvx0\\]|\\\\/m;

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
  // In a script with no escapes of its own, a message that it puts together can only have them from outside.
  const isBuiltPlain = (value: Value | Argument): boolean =>
    traits === May.holdBackslash &&
    value.known === undefined &&
    !value.choices &&
    !call.scriptHolds(LOOSE_ESCAPE);
  const isDoubtful = (value: Value | Argument): boolean =>
    call.idiomatic && may(value, traits) && (isUnseen(value) || isBuiltPlain(value));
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
