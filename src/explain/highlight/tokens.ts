/** Colours code a line at a time. Unlike the parsers it takes any text, such as a script that is half typed. */

export const tokenKinds = [
  "comment",
  "keyword",
  "command",
  "string",
  "variable",
  "number",
  "flag",
  "operator",
] as const;
export type TokenKind = (typeof tokenKinds)[number];

export interface TokenRule {
  /** Sticky, and never matches nothing. */
  readonly match: RegExp;
  readonly kind?: TokenKind;
  /** The mode to go on in, until a rule `leaves` it. */
  readonly enters?: string;
  readonly leaves?: boolean;
  /** The following lines are text, up to the one that the group `delimiter` names. */
  readonly startsHeredoc?: boolean;
}

/** The rules of each mode, in the order that they are tried. Text starts in the mode `code`. */
export type Syntax = Readonly<Record<string, readonly TokenRule[]>>;

export interface LexerState {
  readonly modes: string[];
  readonly heredocs: string[];
}

export interface Token {
  readonly text: string;
  readonly kind?: TokenKind | undefined;
}

export function startState(): LexerState {
  return { modes: [], heredocs: [] };
}

/** Reads the token at `position`, and moves `state` past it. */
export function readToken(syntax: Syntax, line: string, position: number, state: LexerState): Token {
  if (position === 0 && state.heredocs.length > 0) {
    if (line.trim() === state.heredocs[0]) state.heredocs.shift();
    return { text: line, kind: "string" };
  }
  for (const { match, kind, enters, leaves, startsHeredoc } of syntax[state.modes.at(-1) ?? "code"] ?? []) {
    match.lastIndex = position;
    const found = match.exec(line);
    if (!found) continue;
    if (enters) state.modes.push(enters);
    if (leaves) state.modes.pop();
    if (startsHeredoc) state.heredocs.push(found.groups?.delimiter ?? "");
    return { text: found[0], kind };
  }
  return { text: String.fromCodePoint(line.codePointAt(position) ?? 0) };
}

export function tokenise(syntax: Syntax, lines: readonly string[]): Token[][] {
  const state = startState();
  return lines.map((line) => {
    const tokens: Token[] = [];
    for (let position = 0; position < line.length;) {
      const token = readToken(syntax, line, position, state);
      tokens.push(token);
      position += token.text.length;
    }
    return tokens;
  });
}
