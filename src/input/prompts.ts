/** Turns a pasted terminal session into its commands. */
import { LineScanner } from "./lines.js";
import type { CleanedSource, InputProblem } from "./problem.js";

/** `$ `, perhaps after `user@host:folder`, `[user@host folder]` or `bash-5.2`. No real command starts so. */
const prompt =
  /^([ \t]*)(?:(?:\([\w.-]+\) )?(?:[\w.-]+@[\w.-]+:[^\s$]*|\[[\w.-]+@[^\]$]+\]|(?:ba)?sh-[\d.]+))?\$(?:[ \u00A0]|$)/;
const commentOrBlank = /^[ \t]*(?:#|$)/;

/** Acts only when the first command has a prompt. Each line keeps its number. */
export function removePrompts(source: string): CleanedSource {
  const lines = source.split("\n");
  const first = lines.find((line) => !commentOrBlank.test(line));
  if (first === undefined || !prompt.test(first)) return { text: source, problems: [] };
  const session = new Session();
  for (const line of lines) session.add(line);
  return { text: session.lines.join("\n"), problems: session.problems };
}

class Session {
  readonly lines: string[] = [];
  readonly problems: InputProblem[] = [];
  private readonly scanner = new LineScanner();
  private offset = 0;
  private indent = "";
  private inOutput = false;

  add(line: string): void {
    const kept = this.commandText(line) ?? this.dropOutput(line);
    this.scanner.scan(kept);
    this.lines.push(kept);
    this.offset += kept.length + 1;
  }

  private commandText(line: string): string | undefined {
    const found = this.scanner.inText ? null : prompt.exec(line);
    if (found) {
      this.indent = found[1] ?? "";
      this.inOutput = false;
      return line.slice(found[0].length);
    }
    if (!this.scanner.isIncomplete) return undefined;
    const text = line.startsWith(this.indent) ? line.slice(this.indent.length) : line;
    if (!/^>(?: |$)/.test(text)) return text;
    if (this.lines.at(-1)?.endsWith("\\") && /^> [^\s-]\S*$/.test(text)) {
      this.report(
        "warning",
        "the `>` that started this line was read as a prompt; indent it if it is a redirect",
      );
    }
    return text.slice(2);
  }

  /** Comments between commands stay. */
  private dropOutput(line: string): string {
    if (line.trim() === "") return "";
    if (this.inOutput) return "";
    if (commentOrBlank.test(line)) return line;
    this.inOutput = true;
    this.report("note", "lines without a prompt were read as pasted output and left out");
    return "";
  }

  private report(severity: InputProblem["severity"], message: string): void {
    this.problems.push({
      severity,
      rule: "input/prompt",
      message,
      range: { start: this.offset, end: this.offset },
    });
  }
}
