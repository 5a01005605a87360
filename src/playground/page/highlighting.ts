/** Gives CodeMirror the highlighting that the pages of `explain` have. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Tag } from "@lezer/highlight";
import { readToken, startState, type Syntax, tokenKinds } from "../../explain/highlight/tokens.js";

const tokenTable = Object.fromEntries(tokenKinds.map((kind) => [`token-${kind}`, Tag.define()]));
const style = HighlightStyle.define(Object.entries(tokenTable).map(([name, tag]) => ({ tag, class: name })));

export function highlighting(syntax: Syntax): Extension {
  const language = StreamLanguage.define({
    startState,
    tokenTable,
    token(stream, state) {
      const { text, kind } = readToken(syntax, stream.string, stream.pos, state);
      stream.pos += text.length;
      return kind ? `token-${kind}` : null;
    },
  });
  return [language, syntaxHighlighting(style)];
}
