/** The part of a text from which a filter gives the same output as from all of it. */

type Words = readonly (string | undefined)[];

/** The literal text that every match starts with, for a pattern that is anchored at a comment. */
function commentPrefix(pattern: string | undefined): string | undefined {
  if (pattern === undefined || pattern.includes("|")) return undefined;
  return /^\^(#[#/ !:%@=-]*)(?![?*{]|\\[?{])/.exec(pattern.replaceAll("\\/", "/"))?.[1];
}

/** The pattern that a line must match for the filter to print anything of it. */
function selectingPattern([name = "", ...args]: readonly string[]): string | undefined {
  const options = args.filter((word) => word.startsWith("-")).join("");
  const [script = "", ...others] = args.filter((word) => !word.startsWith("-"));
  if (others.length > 0) return undefined;
  if (name.endsWith("grep")) return /^[-EPehio]*$/.test(options) ? script : undefined;
  if (name.endsWith("awk"))
    return options === "" && !/NR|getline/.test(script)
      ? /^\/((?:\\.|[^/])*)\/\s*(\{[^{}]*\})?$/.exec(script)?.[1]
      : undefined;
  if (name !== "sed" || !/^[-Ere]*n[-Ere]*$/.test(options) || /[;\n]/.test(script)) return undefined;
  return (
    /^s(.)((?:\\.|(?!\1).)*)\1.*\1g?pg?$/.exec(script)?.[2] ?? /^\/((?:\\.|[^/])*)\/ *[ps]/.exec(script)?.[1]
  );
}

/** How many lines from the top the filter uses. */
function leadingCount([name, ...args]: readonly string[], lines: readonly string[]): number | undefined {
  const given = args.join(" ");
  if (name === "head") return given === "" ? 10 : Number(/^(?:-n ?|-)(\d+)$/.exec(given)?.[1]) || undefined;
  const [, from, to] =
    (name === "sed" &&
      /^(?:-[Er] )?-[Er]?n[Er]?e? (?:-[Ere] )*(\d+),(\d+|\/\^\$\/) *(?:p|s[^;]*|\{[^{}nN]*\})$/.exec(
        given,
      )) ||
    [];
  if (to === undefined) return undefined;
  return Math.max(Number(from), Number(to)) || lines.indexOf("\n", Number(from)) + 1 || undefined;
}

/** `words` are those of the filter without its file. Any that is known only at run time is undefined. */
export function linesNeeded(text: string, words: Words): string {
  const known = words.filter((word) => word !== undefined);
  if (known.length < words.length) return text;
  const lines = text.split(/(?<=\n)/);
  const prefix = commentPrefix(selectingPattern(known));
  if (prefix !== undefined) return lines.filter((line) => line.startsWith(prefix)).join("");
  const marker = /^sed (?:-e )?1,\/\^([\w -]+)\$\/ ?d$/.exec(known.join(" "))?.[1];
  const start =
    marker === undefined ? -1 : lines.findIndex((line, index) => index > 0 && line === `${marker}\n`);
  if (start > 0) return ["\n", ...lines.slice(start)].join("");
  return lines.slice(0, leadingCount(known, lines)).join("");
}
