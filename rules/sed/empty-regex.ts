/** A variable that leaves a regex empty makes sed reject its script. In Nushell it would match, and spoil, every line. */
import { asText, joinValues, type Value } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Block } from "../../src/nu/ast.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { allCommands, type Command, type Regex, type Script } from "../../src/syntax/sed/ast.js";

function regexesOf(command: Command<Value>): Regex<Value>[] {
  const { from, to } = command.selector;
  const addresses = [from, to].flatMap((address) => (address?.kind === "match" ? [address.regex] : []));
  return command.name === "s" ? [...addresses, command.regex] : addresses;
}

export function emptyRegexChecks({ commands }: Script<Value>): Block {
  const texts = allCommands(commands)
    .flatMap(regexesOf)
    .flatMap(({ source }) => {
      const values = source.filter((piece) => typeof piece !== "string");
      const mayBeEmpty = source.every((piece) =>
        typeof piece === "string" ? piece === "" : may(piece, May.beEmpty),
      );
      return mayBeEmpty && values.length > 0 ? [asText(joinValues(values))] : [];
    });
  return [...new Map(texts.map((text) => [printInline(text), text])).values()].map(
    (text) => nu`if ${text} == "" { error make --unspanned "sed: the regex is empty" }`,
  );
}
