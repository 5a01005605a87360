/**
 * Scans commands into a skeleton. What a word means depends on the blocks that are open (`esac`, `)` and `}` most
 * of all), so the scanner tracks them, and that lets it name the cause of an error too.
 */
import type { List } from "../ast.js";
import { checkCommands, checkNesting } from "../limits.js";
import { toArithmetic } from "./arithmetic.js";
import { readCondition } from "./conditions.js";
import { readDoubleParentheses } from "./expansions.js";
import { expectCommand, readCaseHeader, readLoopHeader, readPatterns, readWrapper } from "./headers.js";
import type { Reader } from "./reader.js";
import { readRedirect } from "./redirects.js";
import { readSimpleCommand } from "./simple.js";
import { type Head, type Modifiers, Skeleton, type Statement } from "./skeleton.js";
import { buildList } from "./tree.js";
import { compoundOpeners, dividingKeywords, eatKeyword, seesKeyword } from "./word.js";

const terminators = [";;&", ";;", ";&"] as const;
type Divider = (typeof dividingKeywords)[number] | (typeof terminators)[number] | ")";

/** What may end the list that each token starts. The last is the one to name when the script ends first. */
const enders: Readonly<Record<string, readonly Divider[]>> = {
  if: ["then"],
  elif: ["then"],
  then: ["elif", "else", "fi"],
  else: ["fi"],
  while: ["do"],
  until: ["do"],
  do: ["done"],
  "{": ["}"],
  "(": [")"],
  case: [...terminators, "esac"],
};

interface Block {
  readonly statement: Statement;
  readonly opener: string;
  readonly start: number;
  /** The token that started the current list. */
  section: string;
  isEmpty: boolean;
}

/** Reads commands up to the end of the text or, in a substitution, up to its `)`. */
export function readList(reader: Reader): List {
  const start = reader.position;
  const skeleton = new Scanner(reader).scan();
  if (reader.scope.kind === "script") reader.readHeredocs();
  return buildList(skeleton, reader.scope.comments, reader.since(start), reader.session.grammar);
}

class Scanner {
  private readonly skeleton = new Skeleton();
  private readonly blocks: Block[] = [];
  /** The statement that ended last, until the next one starts. */
  private previous: Statement | undefined;

  constructor(private readonly reader: Reader) {}

  scan(): Skeleton {
    const { reader } = this;
    for (;;) {
      const blankBefore = reader.skipLines() > 1;
      const connector = this.previous?.connector ?? ";";
      const block = this.blocks.at(-1);
      if (connector !== ";" && connector !== "&") this.startStatement(blankBefore, connector);
      else if (reader.peek() === "" && block) {
        throw reader.unclosed(block.start, block.opener, enders[block.section]?.at(-1) ?? "");
      } else if (
        reader.peek() === "" ||
        (reader.peek() === ")" && reader.scope.kind === "substitution" && !block)
      ) {
        return this.skeleton;
      } else if (!this.readDivider(block)) this.startStatement(blankBefore, undefined);
    }
  }

  /** `after` is the operator that makes this command obligatory. */
  private startStatement(blankBefore: boolean, after: string | undefined): void {
    const { reader } = this;
    this.leavePrevious();
    const block = this.blocks.at(-1);
    if (block) block.isEmpty = false;
    const modifiers = after === "|" || after === "|&" ? undefined : this.readModifiers();
    const start = reader.since(reader.position).start;
    checkCommands(++reader.session.commands, { start, end: start });
    const isAbsent = modifiers !== undefined && reader.sees(/[\n#]|;(?![;&])|$/y);
    if (!isAbsent) expectCommand(reader, after);
    const wrapper = readWrapper(reader);
    const position = reader.position;
    const { head, opener } = isAbsent
      ? { head: { kind: "absent" } as const, opener: undefined }
      : this.readHead();
    const { start: headStart, end } = reader.since(position);
    const statement: Statement = {
      head,
      modifiers,
      wrapper,
      blankBefore,
      start,
      headStart,
      end,
      redirects: [],
      connector: ";",
      connectorRange: undefined,
      nextStart: Infinity,
    };
    this.skeleton.begin(statement);
    if (opener) return this.open({ statement, opener, start: position, section: opener, isEmpty: true });
    this.skeleton.write("x");
    this.endStatement(statement);
  }

  private readModifiers(): Modifiers | undefined {
    const { reader } = this;
    const { start } = reader.since(reader.position);
    let modifiers: Modifiers | undefined;
    for (let keyword; (keyword = eatKeyword(reader, ["!", "time"])); reader.skipBlanks()) {
      const { negated = false, timed = false } = modifiers ?? {};
      modifiers = keyword === "!" ? { negated: !negated, timed, start } : { negated, timed: true, start };
      for (const option of keyword === "time" ? ["-p", "--"] : []) {
        reader.skipBlanks();
        eatKeyword(reader, [option]);
      }
    }
    return modifiers;
  }

  /** `opener` is set when the command holds lists, which are still to be read. */
  private readHead(): { head: Head; opener?: string } {
    const { reader } = this;
    const start = reader.position;
    const parts = readDoubleParentheses(reader);
    if (parts) {
      const range = reader.since(start);
      const expression = toArithmetic(parts, range, reader.session.depth);
      return { head: { kind: "arithmetic", expression, redirects: [], range } };
    }
    const opener = reader.eatOneOf(["("]) ?? eatKeyword(reader, compoundOpeners);
    switch (opener) {
      case undefined:
        return { head: readSimpleCommand(reader) };
      case "[[":
        return {
          head: {
            kind: "test",
            expression: readCondition(reader, start),
            redirects: [],
            range: reader.since(start),
          },
        };
      case "for":
      case "select":
        return { head: readLoopHeader(reader, opener), opener };
      case "case":
        return { head: readCaseHeader(reader), opener };
      case "{":
        return { head: { kind: "group" }, opener };
      default:
        return { head: { kind: opener === "(" ? "subshell" : opener }, opener };
    }
  }

  private open(block: Block): void {
    const { reader } = this;
    const range = reader.since(block.start);
    checkNesting(++reader.session.depth, range);
    if (this.blocks.push(block) > 1) this.skeleton.isNested = true;
    if (block.opener === "case") {
      this.skeleton.write("case x in ");
      this.startClause(block);
    } else if (block.opener === "for" || block.opener === "select") {
      const start = reader.position;
      const keyword = eatKeyword(reader, ["do", "{"]);
      if (!keyword) throw reader.unexpected(`expected \`do\` to start the body of \`${block.opener}\``);
      block.section = keyword;
      this.skeleton.write("for x; ");
      this.skeleton.write("do ", { range: reader.since(start) });
    } else this.skeleton.write(`${block.opener} `, { range });
  }

  private startClause(block: Block): void {
    const { reader } = this;
    reader.skipLines();
    if (reader.peek() === "") throw reader.unclosed(block.start, "case", "esac");
    const start = reader.position;
    this.leavePrevious();
    if (eatKeyword(reader, ["esac"])) return this.close(block, "esac", start);
    const patterns = readPatterns(reader);
    this.skeleton.write("'') ", { range: reader.since(start), patterns });
  }

  /** Reads the token that ends the current list, if one comes next. */
  private readDivider(block: Block | undefined): boolean {
    const { reader } = this;
    const start = reader.position;
    const terminator = reader.eatOneOf(terminators);
    const divider = terminator ?? reader.eatOneOf([")"]) ?? eatKeyword(reader, dividingKeywords);
    if (!divider) return false;
    const expected = (block && enders[block.section]) ?? [];
    if (!block || !expected.includes(divider) || (block.isEmpty && block.opener !== "case")) {
      reader.position = start;
      if (!block) throw reader.unexpected("no block is open here");
      if (expected.includes(divider))
        throw reader.unexpected(`expected a command after \`${block.section}\``);
      throw reader.unexpected(`the open \`${block.opener}\` needs \`${expected.at(-1)}\` first`);
    }
    if (terminator) {
      this.skeleton.write(";; ", { range: reader.since(start), terminator });
      this.startClause(block);
    } else if (divider in enders) {
      this.leavePrevious();
      this.skeleton.write(`${divider} `, { range: reader.since(start) });
      block.section = divider;
      block.isEmpty = true;
    } else this.close(block, divider, start);
    return true;
  }

  private close(block: Block, closer: string, start: number): void {
    const { reader } = this;
    this.leavePrevious();
    const isBracedLoop = closer === "}" && block.opener !== "{";
    this.skeleton.write(isBracedLoop ? "done" : closer, { range: reader.since(start) });
    this.blocks.pop();
    reader.session.depth--;
    this.endStatement(block.statement);
  }

  private leavePrevious(): void {
    if (this.previous) this.previous.nextStart = this.reader.since(this.reader.position).start;
    this.previous = undefined;
  }

  /** Reads the redirects and the connector that follow a command. */
  private endStatement(statement: Statement): void {
    const { reader } = this;
    for (;;) {
      statement.end = reader.since(reader.position).end;
      reader.skipBlanks();
      const redirect = readRedirect(reader);
      if (!redirect) break;
      statement.redirects.push(redirect);
    }
    const start = reader.position;
    const connector = reader.sees(/;(?:\\\n)?[;&]/y)
      ? undefined
      : reader.eatOneOf(["&&", "||", "|&", "|", "&", ";"]);
    const mayEnd =
      connector ??
      (reader.sees(/[\n#;)]|$/y) ||
        (statement.redirects.length === 0 && seesKeyword(reader, dividingKeywords)));
    if (!mayEnd) {
      const hint =
        reader.peek() === "(" ? "quote it or put a backslash before it" : "expected `;` or a new line";
      throw reader.unexpected(hint);
    }
    statement.connector = connector ?? ";";
    statement.connectorRange = connector && reader.since(start);
    this.skeleton.end();
    this.previous = statement;
  }
}
