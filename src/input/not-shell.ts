/** Recognises text that is no shell script. Bash accepts most of it, and would run a README's examples. */
import type { Range } from "../range.js";
import { type Format, FORMATS, JSON_DATA, MAKEFILE, MARKDOWN, PROSE } from "./formats.js";
import { LineScanner } from "./lines.js";
import type { InputProblem } from "./problem.js";
import { hasShellShebang } from "./shebang.js";

const MOST_LINES = 1000;
const MOST_COLUMNS = 300;

const FENCE = /^(?:`{3,}|~{3,}) *(?:[\w{][^`]*)?$/;
const UNDERLINE = /^(?:={3,}|-{4,})$/;
const MAKE_RULE = /^[\w$%./(){}-]+(?: [\w$%.][\w$%./(){}-]*)* ?::?(?: [^=]*)?$/;
const JSON_OBJECT = /^[\s[]*\{\s*"(?:[^"\\\n]|\\.)*"\s*:/;

/** No other format has these outside an indented or fenced block. */
const SHELL_SYNTAX =
  /^(?:#!.*\b(?:ba)?sh\b|[\w:.-]+ *\(\) *(?:\{|$)|(?:if|for|while|until) .*; *(?:then|do)\b|(?:if|while) \[|case .* in$)/;
/** These bring in commands of any shape, or leave the rest of the file unread. */
const SHELL_SETUP = /^(?:(?:source|\.) \S|set -[a-z]|exit\b|exec \w)/;
const COMMON_COMMAND =
  /^(?:(?:echo|printf|cd|ls|cat|cp|mv|rm|mkdir|touch|sudo|git|make|npm|grep|date|pwd|local|alias|function)(?: |$)|(?:[:{]|\[\[?|\\\.) )/;
/** A command with an option, a variable, a path, a pipe or a redirection. */
const COMMAND_SYNTAX =
  /^(?:\.{0,2}\/\w|(?:export )?\w+=.*\$|[a-z][\w.-]* (?:.* )?(?:--?\w|"?\$[\w{(@]|[|>]|<<|&&|[\w.~]*\/))/;
const ASSIGNMENT = /^(?:export )?\w+\+?=/;

const TOOL_CALL = /^(?:g?awk|sed|find|cut|sort|head|tail|wc|tr|xargs|jq|curl|tar) (?:--?\w|['"$.])/;
const WHOLE_BLOCK = /^(?:if|for|while|until) .*; *(?:fi|done)\b/;

/** The signs take longer to compile than a one-liner takes to translate, so a clear one is spared them. */
function isCommandLine(source: string): boolean {
  return (
    !source.trimEnd().includes("\n") &&
    [COMMON_COMMAND, TOOL_CALL, WHOLE_BLOCK].some((sign) => sign.test(source))
  );
}

function looksLikeCommand(text: string): boolean {
  return [SHELL_SYNTAX, SHELL_SETUP, COMMON_COMMAND, COMMAND_SYNTAX].some((sign) => sign.test(text));
}

interface Line {
  readonly whole: string;
  /** Its start, without the indentation. */
  readonly text: string;
  readonly indent: number;
  readonly range: Range;
}

interface Sign {
  readonly format: Format;
  readonly range: Range;
}

function linesOf(source: string): Line[] {
  let offset = 0;
  return source.split("\n", MOST_LINES).map((whole) => {
    const indent = whole.length - whole.trimStart().length;
    const range = { start: offset + indent, end: offset + whole.length };
    offset += whole.length + 1;
    return { whole, text: whole.trim().slice(0, MOST_COLUMNS), indent, range };
  });
}

function isJson(source: string): boolean {
  if (JSON_OBJECT.test(source.slice(0, MOST_COLUMNS))) return true;
  // `[ 1 ]` is a test as well as an array.
  if (!/^\s*[[{]/.test(source) || /^\s*\[\[? [^,\n]* \]/.test(source.slice(0, MOST_COLUMNS))) return false;
  try {
    JSON.parse(source);
    return true;
  } catch {
    return false;
  }
}

/** Weighs the lines that bash would read as commands, so never those of a here-document or a quoted text. */
class Survey {
  readonly signs: Sign[] = [];
  /** Lines at the margin that bear no sign. */
  plainLines = 0;
  /** Those of them that look like nothing but a command. */
  commands = 0;
  /** YAML, Markdown and Makefiles all hold real commands, but indented, so these count for neither side. */
  indentedLines = 0;
  private readonly scanner = new LineScanner();
  private margin: number | undefined;
  /** The line before bore a sign, and can go on. */
  private carry: "line" | "paragraph" | undefined;

  constructor(private readonly isNamed: boolean) {}

  /** Gives a verdict once one line settles it. */
  add(line: Line, next: Line | undefined): Sign | "shell" | undefined {
    const { text, range } = line;
    if (!this.scanner.inText && FENCE.test(text)) return { format: MARKDOWN, range };
    if (this.continuesSign(line)) return undefined;
    if (this.scanner.isIncomplete || /^(?:$|#(?!!))/.test(text)) {
      this.scanner.scan(line.whole);
      return undefined;
    }
    const verdict = this.verdictOn(line, next);
    if (!verdict) this.count(line);
    return verdict;
  }

  private continuesSign({ text, whole }: Line): boolean {
    const isProse = this.carry === "paragraph" && /^\p{Ll}+,? \S+ /u.test(text) && !looksLikeCommand(text);
    const continues = isProse || this.carry === "line";
    if (!isProse) this.carry = continues && whole.endsWith("\\") ? "line" : undefined;
    return continues;
  }

  private verdictOn({ text, indent, range }: Line, next: Line | undefined): Sign | "shell" | undefined {
    const opened = this.margin === undefined && FORMATS.find(({ opening }) => opening?.test(text));
    if (opened) return { format: opened, range };
    this.margin ??= this.isNamed ? 0 : indent;
    if (indent > this.margin) return undefined;
    const isShell =
      SHELL_SYNTAX.test(text) || ((!this.isNamed || this.commands > 0) && SHELL_SETUP.test(text));
    if (isShell && this.signs.length === 0) return "shell";
    if (!next || this.plainLines > 0) return undefined;
    if (UNDERLINE.test(next.whole) && !looksLikeCommand(text)) return { format: MARKDOWN, range };
    return MAKE_RULE.test(text) && next.whole.startsWith("\t") ? { format: MAKEFILE, range } : undefined;
  }

  private count({ text, whole, indent, range }: Line): void {
    const format = /<<-? ?['"\\]?\w/.test(text) ? undefined : FORMATS.find(({ line }) => line?.test(text));
    if (format) {
      // The scanner is spared the line, in which an apostrophe opens no quote.
      this.signs.push({ format, range });
      if (whole.endsWith("\\")) this.carry = "line";
      else if (format === PROSE) this.carry = "paragraph";
      return;
    }
    this.scanner.scan(whole);
    if (indent > (this.margin ?? 0)) this.indentedLines++;
    else {
      if (!ASSIGNMENT.test(text)) this.plainLines++;
      if (looksLikeCommand(text)) this.commands++;
    }
  }
}

function commonest(signs: readonly Sign[]): Sign | undefined {
  const groups = FORMATS.map((format) => signs.filter((sign) => sign.format === format));
  return groups.reduce((best, group) => (group.length > best.length ? group : best))[0];
}

function findSign(source: string, named: Format | undefined): Sign | undefined {
  const lines = linesOf(source);
  const top = lines.find(({ text }) => text !== "")?.range;
  if (!top) return undefined;
  if (isJson(source)) return { format: JSON_DATA, range: top };
  if (!named && isCommandLine(source)) return undefined;
  const survey = new Survey(named !== undefined);
  for (const [index, line] of lines.entries()) {
    const verdict = survey.add(line, lines[index + 1]);
    if (verdict) return verdict === "shell" ? undefined : verdict;
  }
  const { signs, commands, plainLines, indentedLines } = survey;
  // A name is believed unless the content contradicts it.
  if (named) return commands > signs.length ? undefined : { format: named, range: signs[0]?.range ?? top };
  // A line on its own that starts as a command does, or that is like `x = 1`, is more likely bash.
  const isLoneBash =
    signs.length + indentedLines === 1 && (COMMON_COMMAND.test(source) || / = /.test(source));
  return signs.length > plainLines && !isLoneBash ? commonest(signs) : undefined;
}

/** The format that a file's name suggests. */
export function formatNamed(fileName: string | undefined): Format | undefined {
  return fileName ? FORMATS.find((format) => format.fileName?.test(fileName)) : undefined;
}

export function checkFormat(source: string, named: Format | undefined): InputProblem | undefined {
  const sign = hasShellShebang(source) ? undefined : findSign(source, named);
  if (!sign) return undefined;
  const finding = named
    ? `by its name and content this is ${named.title}`
    : `this reads as ${sign.format.title}`;
  return {
    severity: "error",
    rule: "input/not-shell",
    message: `${finding}, not a shell script; give only the shell commands, or start the file with #!/bin/bash if it is bash`,
    range: sign.range,
  };
}
