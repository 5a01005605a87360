/**
 * Takes a flag that nothing passes out of a helper's text, with the code that only it reaches.
 *
 * A helper may hand the flag on (`--quiet=$quiet`), test it (`if $quiet`, `if not $quiet`, `if $count != null`),
 * give it a fallback (`($count | default 1)`), or declare a text as its default. With any other use the flag stays.
 */

const SIGNATURE = /^def [^[]*\[(.*)\](?::.*)? \{$/m;
const FLAG = /(, )?--([\w-]+)(?:: [\w<>]+)?(?: = ("[^"]*"|[^,]+))?(, )?/g;

export function flagsOf(source: string): string[] {
  return [...(SIGNATURE.exec(source)?.[1] ?? "").matchAll(FLAG)].map(([, , name = ""]) => name);
}

/** The position just after the brace that closes the one at `start`. */
function blockEnd(code: string, start: number): number {
  // A regex may hold a brace of its own.
  const brace = /(?<!\\)[{}]/g;
  brace.lastIndex = start;
  let depth = 0;
  for (let found; (found = brace.exec(code));) {
    depth += found[0] === "{" ? 1 : -1;
    if (depth === 0) return brace.lastIndex;
  }
  return code.length;
}

function insideOf(block: string): string {
  return block.slice(1, -1).replaceAll("\n    ", "\n").trim();
}

/** One regex serves every subject, because compiling one takes longer than searching a helper. */
function firstTestOf(subject: string, code: string): RegExpExecArray | undefined {
  const test = /(?<!else )if (not )?(\$\S+)( [=!]= null)? (?=\{)/g;
  for (let found; (found = test.exec(code));) if (found[2] === subject) return found;
  return undefined;
}

/** Replaces the first `if` on the subject by the branch that is taken. */
function withBranchTaken(code: string, subject: string, isSet: boolean): string {
  const found = firstTestOf(subject, code);
  if (!found) return code;
  const holds = (found[1] !== undefined || found[3] === " == null") !== isSet;
  const thenStart = found.index + found[0].length;
  const thenEnd = blockEnd(code, thenStart);
  const before = code.slice(0, found.index);
  if (code.startsWith(" else if ", thenEnd))
    return holds ? code : before + code.slice(thenEnd + " else ".length);
  const elseStart = code.startsWith(" else {", thenEnd) ? thenEnd + " else ".length : thenEnd;
  const end = elseStart > thenEnd ? blockEnd(code, elseStart) : thenEnd;
  const after = code.slice(end);
  const isValue =
    !/(^ +|[{;] )$/m.test(before.slice(before.lastIndexOf("\n") + 1)) || !/^(; |\n(?! *[}|]))/.test(after);
  const taken = insideOf(holds ? code.slice(thenStart, thenEnd) : code.slice(elseStart, end));
  if (taken === "" && isValue) return code;
  if (taken === "" && after.startsWith("\n")) return before.trimEnd() + after;
  if (taken === "") return before + after.replace(/^; /, "");
  const isBare = before.endsWith("(") && after.startsWith(")") && /^[$"'[\d]\S*$/.test(taken);
  return isBare ? before.slice(0, -1) + taken + after.slice(1) : before + taken + after;
}

function withBranchesTaken(source: string, subject: string, isSet: boolean): string {
  let code = source;
  for (let earlier = ""; earlier !== code;) [earlier, code] = [code, withBranchTaken(code, subject, isSet)];
  return code;
}

/** The code that is left where an expression, such as `$nu.is-interactive`, is always false or null. */
export function withoutCase(source: string, subject: string): string {
  return withBranchesTaken(source, subject, false);
}

/** A helper asks `if $env.meets.NAME` for what only some scripts need. That is decided here, and never at run time. */
export function withCases(source: string, meets: (name: string) => boolean): string {
  const asked = new Set(source.match(/(?<=\$env\.meets\.)\w+/g));
  return [...asked].reduce(
    (code, name) => withBranchesTaken(code, `$env.meets.${name}`, meets(name)),
    source,
  );
}

function withoutVariable(body: string, variable: string, fallback: string | undefined): string {
  const use = `\\${variable}\\b`;
  if (fallback !== undefined)
    return fallback.startsWith('"') ? body.replace(new RegExp(use, "g"), () => fallback) : body;
  const code = body
    .replace(new RegExp(` --[\\w-]+[= ]${use}`, "g"), "")
    .replace(new RegExp(`\\(${use} \\| default ([^\\s()]+)\\)`, "g"), "$1");
  return withoutCase(code, variable);
}

export function withoutFlag(source: string, flag: string): string {
  const signature = SIGNATURE.exec(source);
  const [line = "", parameters = ""] = signature ?? [];
  const declared = [...parameters.matchAll(FLAG)].find(([, , name]) => name === flag);
  if (!signature || !declared) return source;
  const comment = source.slice(0, signature.index);
  const variable = `$${flag.replaceAll("-", "_")}`;
  const body = withoutVariable(source.slice(signature.index + line.length), variable, declared[3]);
  if (new RegExp(`\\${variable}\\b`).test(body) || comment.includes(`--${flag}`)) return source;
  const [start, end] = [declared.index, declared.index + declared[0].length];
  const others = [parameters.slice(0, start), parameters.slice(end)].map((part) => part.replace(/, $/, ""));
  return comment + line.replace(`[${parameters}]`, () => `[${others.filter(Boolean).join(", ")}]`) + body;
}
