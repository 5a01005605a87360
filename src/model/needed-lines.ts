/** The part of a text from which a filter gives the same output as from all of it. */

type Words = readonly (string | undefined)[];

const QUITTING_TESTS = new Map<string, (line: string) => boolean>([
  ["/^#/!", (line) => !line.startsWith("#")],
  ["/^[^#]/", (line) => /^[^#\n]/.test(line)],
  ["/^$/", (line) => line === "\n"],
]);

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

/** The longest text that every match of a pattern holds. Empty where none can be told. */
function requiredText(pattern: string): string {
  if (/[|\n]/.test(pattern) || /\[[^\]]*\(/.test(pattern)) return "";
  // A group may be optional, so only what comes before it counts.
  const runs = pattern
    .replace(/\\?\(.*/, "")
    .split(
      /(?:\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\[^?{]|[^\\])(?:[*?]|\\\?|\\?\{[^}]*\})|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|[^\w #:/=@-]/,
    );
  return runs.reduce((longest, run) => (run.length > longest.length ? run : longest), "");
}

/** For a grep that only selects: texts of which each line that it prints holds one. */
function selectingTexts([name = "", ...args]: readonly string[]): string[] | undefined {
  const isPattern = (word: string, index: number): boolean =>
    args[index - 1] === "-e" || !word.startsWith("-");
  const options = args.filter((word, index) => !isPattern(word, index)).join("");
  const texts = args.filter(isPattern).map(requiredText);
  const hasOtherFile = texts.length > Math.max(1, args.filter((word) => word === "-e").length);
  const selects = /^e?grep$/.test(name) && /^[-Eeho]*$/.test(options) && !hasOtherFile;
  return selects && texts.length > 0 && !texts.includes("") ? texts : undefined;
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

/** The line at which `sed '/^#/!q; ...'` or the like quits, counted from 1. */
function quittingLine([name, ...args]: readonly string[], lines: readonly string[]): number | undefined {
  const [script = ""] = name === "sed" ? args.filter((word) => !/^-[nEre]+$/.test(word)) : [];
  const quits = QUITTING_TESTS.get(
    /^\s*(\/[^/]*\/ *!?) *[qQ]\s*(;|\n|$)/.exec(script)?.[1]?.replace(/ /g, "") ?? "",
  );
  // These read a line that the test then does not see, and `$` would be another line.
  const isPlain = !/(^|[;{}\n!/\d])\s*[nND]\s*($|[;}\n])|(^|[;{,\n])\s*\$/.test(args.join("\n"));
  return quits && isPlain ? lines.findIndex(quits) + 1 || undefined : undefined;
}

/** `words` are those of the filter without its file. Any that is known only at run time is undefined. */
export function linesNeeded(text: string, words: Words): string {
  const known = words.filter((word) => word !== undefined);
  if (known.length < words.length) return text;
  const lines = text.split(/(?<=\n)/);
  const prefix = commentPrefix(selectingPattern(known));
  if (prefix !== undefined) return lines.filter((line) => line.startsWith(prefix)).join("");
  const texts = selectingTexts(known);
  if (texts) return lines.filter((line) => texts.some((each) => line.includes(each))).join("");
  const marker = /^sed (?:-e )?1,\/\^([\w -]+)\$\/ ?d$/.exec(known.join(" "))?.[1];
  const start =
    marker === undefined ? -1 : lines.findIndex((line, index) => index > 0 && line === `${marker}\n`);
  if (start > 0) return ["\n", ...lines.slice(start)].join("");
  return lines.slice(0, leadingCount(known, lines) ?? quittingLine(known, lines)).join("");
}
