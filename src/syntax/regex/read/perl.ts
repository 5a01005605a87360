/** Reads the regular expressions of `grep -P`. */
import {
  ANY,
  anyExcept,
  type Assertion,
  assertion,
  char,
  charItem,
  choice,
  contains,
  type Node,
  type NodeOf,
  reject,
  repeat,
  sequence,
  type SetItem,
  withoutGroups,
} from "../ast.js";
import { type BracketSyntax, readBracket } from "./brackets.js";
import { controlCharacter } from "./escapes.js";
import { boundsOf } from "./posix.js";
import type { Scanner } from "./scanner.js";

const ASSERTIONS: Readonly<Record<string, Assertion>> = {
  "^": "start",
  $: "end",
  "\\A": "start",
  "\\Z": "endOfLastLine",
  "\\z": "end",
  "\\b": "wordBoundary",
  "\\B": "notWordBoundary",
  "\\K": "keep",
  "\\G": "previousEnd",
};
const MAX_CALLS = 8;
const REPEAT = /(\*)|([+?])|\{(\d+)(,?)(\d*)\}/y;
const PROPERTY =
  /[pP](?:[LMNPSZC]|\{(?:[LMNPSZC]|L[ultmo]|M[nce]|N[dlo]|P[cdseifo]|S[mcko]|Z[slp]|C[cf]|Latin|Greek|Cyrillic|Arabic|Hebrew|Han|Hiragana|Katakana|Hangul|Thai)\})/y;

/** Reads an escape that stands for a character or a class. */
function readMember(scanner: Scanner): SetItem {
  const shorthand = (scanner.take(/[dD]/y) ?? scanner.take(PROPERTY))?.[0];
  if (shorthand) return { kind: "verbatim", text: `\\${shorthand}` };
  const letter = scanner.take(/[wsh]/iy)?.[0];
  if (letter) {
    return { kind: "class", name: classOf(letter), negated: /[WSH]/.test(letter) };
  }
  const control = scanner.take(/[afnrte]/y)?.[0];
  if (control) return charItem(controlCharacter(control) ?? "\x1b");
  const code = scanner.take(/x\{([\da-fA-F]{1,5})\}|x([\da-fA-F]{1,2})|(0[0-7]{0,2}|[1-3][0-7]{2})/y);
  if (code) {
    const character = String.fromCodePoint(
      code[3] ? parseInt(code[3], 8) : parseInt(code[1] ?? code[2] ?? "", 16),
    );
    return /\p{Cs}/u.test(character) ? reject("names a surrogate") : charItem(character);
  }
  const unknown = scanner.sees(/[A-Za-z\d]/y);
  return unknown ? reject(`uses \\${unknown[0]}, which Nushell lacks`) : charItem(scanner.character());
}

const PERL_BRACKETS: BracketSyntax = { negation: /\^/y, escape: readMember, lenient: true };

class PerlReader {
  private groups = 0;
  private calls = 0;
  private readonly names = new Map<string, number>();
  private readonly closedGroups = new Map<number, Node>();
  /** Those of `s`, `m` and `x` that are in force. */
  private modes = "";

  constructor(private readonly scanner: Scanner) {}

  /** `(?i)` reaches to the end of its group, so it also wraps the later alternatives. */
  alternatives(): Node {
    const options: Node[] = [];
    const folding: { opener?: "i:" | "-i:" } = {};
    do {
      const inherited = folding.opener;
      const body = this.branch(folding);
      options.push(inherited ? { kind: "special", opener: inherited, body } : body);
    } while (this.scanner.take(/\|/y));
    return choice(options);
  }

  private branch(folding: { opener?: "i:" | "-i:" }): Node {
    const { scanner } = this;
    const items: Node[] = [];
    for (this.skipIgnored(); !scanner.sees(/$|[|)]/y); this.skipIgnored()) {
      const flags = scanner.take(/\(\?([ismx]*(?:-[ismx]+)?)\)/y)?.[1];
      const opener = flags === undefined ? undefined : this.applyFlags(flags);
      if (opener) {
        folding.opener = opener;
        items.push({ kind: "special", opener, body: scanner.nested(() => this.branch(folding)) });
      } else if (scanner.take(/\\Q/y)) items.push(...this.quotation());
      else if (flags === undefined) items.push(this.repeated(this.atom()));
    }
    return sequence(items);
  }

  private skipIgnored(): void {
    while (
      this.scanner.take(/\(\?#[^)\uffff]*\)|\\E/y) ??
      (this.modes.includes("x") && this.scanner.take(/\s+|#.*/y))
    );
  }

  private applyFlags(flags: string): "i:" | "-i:" | undefined {
    const [on = "", off = ""] = flags.split("-");
    this.modes = [...this.modes, ...on].filter((mode) => !off.includes(mode)).join("");
    if (off.includes("i")) return "-i:";
    return on.includes("i") ? "i:" : undefined;
  }

  private quotation(): Node[] {
    const items: Node[] = [];
    while (!this.scanner.take(/$|\\E/y)) items.push(this.scanner.literal());
    const last = items.pop();
    return last ? [...items, this.repeated(last)] : [];
  }

  private repeated(body: Node): Node {
    this.skipIgnored();
    const operator = this.scanner.take(REPEAT);
    if (!operator) return body;
    if (body.kind === "hole") reject("repeats the end of a variable");
    const mode = modeOf(this.scanner.take(/[?+]/y)?.[0]);
    return { ...repeat(body, ...boundsOf(operator)), mode };
  }

  private atom(): Node {
    const { scanner } = this;
    if (scanner.sees(REPEAT)) reject("has an operator with nothing to repeat");
    if (scanner.sees(/\{[\d,]*\uffff/y)) reject("may have a variable as a count");
    if (this.modes.includes("m") && scanner.take(/\^/y)) return assertion("lineStart");
    if (this.modes.includes("m") && scanner.take(/\$/y)) return assertion("lineEnd");
    const at = ASSERTIONS[scanner.take(/[$^]|\\[AZzbBKG]/y)?.[0] ?? ""];
    if (at) return assertion(at);
    if (this.modes.includes("s") && scanner.take(/\./y)) return ANY;
    if (scanner.take(/\.|\\N/y)) return anyExcept("\n");
    if (scanner.take(/\[/y)) return readBracket(scanner, PERL_BRACKETS);
    const reference = scanner.take(/\\(?:([1-9]\d?)(?!\d)|g(-?\d+)|[gk]\{(-?\w+)\}|k<(\w+)>)|\(\?P=(\w+)\)/y);
    if (reference)
      return { kind: "backreference", index: this.earlierGroup(reference.slice(1).join("")).index };
    const called = scanner.take(/\(\?(?:(-?\d+)|&(\w+)|R)\)/y);
    if (called) return this.subroutine(called.slice(1).join("") || "0");
    if (scanner.take(/\(/y)) return this.group();
    if (!scanner.take(/\\/y)) return scanner.literal();
    const item = readMember(scanner);
    return item.kind === "range" ? char(item.from) : { kind: "set", negated: false, items: [item] };
  }

  private earlierGroup(target: string): { index: number; body: Node } {
    const number = this.names.get(target) ?? Number(target);
    const index = number < 0 ? this.groups + 1 + number : number;
    return {
      index,
      body: this.closedGroups.get(index) ?? reject(`refers to group ${target} before its end`),
    };
  }

  private subroutine(target: string): Node {
    const { body } = this.earlierGroup(target);
    // Copies of copies could grow without bound.
    if (++this.calls > MAX_CALLS || contains(body, "backreference"))
      reject("calls groups in a way that Nushell cannot");
    return withoutGroups(body);
  }

  private group(): Node {
    const { scanner, modes } = this;
    const wrap = this.groupOpening();
    const body = scanner.nested(() => this.alternatives());
    if (!scanner.take(/\)/y)) reject("has a ( that is never closed");
    this.modes = modes;
    return wrap(body);
  }

  private groupOpening(): (body: Node) => Node {
    const { scanner } = this;
    const flags = scanner.take(/\?([ismx]*(?:-[ismx]+)?):/y)?.[1];
    const look = scanner.take(/\?(<?[=!]|>)/y)?.[1] as NodeOf<"special">["opener"] | undefined;
    if (flags !== undefined || look) {
      if (flags !== undefined && look) reject("has an operator with nothing to repeat");
      const opener = look ?? this.applyFlags(flags ?? "");
      return (body) => (opener ? { kind: "special", opener, body } : body);
    }
    const name = scanner.take(/\?P?<(\w+)>/y)?.[1];
    const unknown = scanner.sees(/[?*].?/y);
    if (unknown) reject(`uses (${unknown[0]}, which Nushell lacks`);
    const index = ++this.groups;
    if (name) this.names.set(name, index);
    return (body) => {
      this.closedGroups.set(index, body);
      return { kind: "group", index, body };
    };
  }
}

export function readPerl(scanner: Scanner): Node {
  const node = new PerlReader(scanner).alternatives();
  return scanner.isDone ? node : reject("has a ) that was never opened");
}

function classOf(letter: string): "word" | "space" | "blank" {
  if (/w/i.test(letter)) return "word";
  return /s/i.test(letter) ? "space" : "blank";
}

function modeOf(suffix: string | undefined): "greedy" | "lazy" | "possessive" {
  if (suffix === undefined) return "greedy";
  return suffix === "?" ? "lazy" : "possessive";
}
