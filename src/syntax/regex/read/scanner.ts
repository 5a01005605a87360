/** A cursor over a pattern that may have quoted parts and holes. */
import { char, type Node, reject } from "../ast.js";

/** Pattern syntax, text that matches only itself, or the number of a literal text known at run time. */
export type SourcePiece = string | { readonly quoted: string } | { readonly hole: number };

/** Stands in the text for a quoted character or a hole, so that no syntax is seen there. */
const OPAQUE = "\uffff";
const MAX_DEPTH = 100;

export class Scanner {
  position = 0;
  private readonly text: string;
  private readonly opaque = new Map<number, Node>();
  private depth = 0;

  constructor(source: readonly SourcePiece[]) {
    let text = "";
    for (const piece of source) {
      if (typeof piece === "string") text += piece;
      else {
        const nodes: Node[] =
          "hole" in piece ? [{ kind: "hole", index: piece.hole }] : [...piece.quoted].map(char);
        for (const node of nodes) {
          this.opaque.set(text.length, node);
          text += OPAQUE;
        }
      }
    }
    this.text = text;
  }

  get isDone(): boolean {
    return this.position >= this.text.length;
  }

  /** `pattern` is sticky. */
  sees(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text) ?? undefined;
  }

  take(pattern: RegExp): RegExpExecArray | undefined {
    const match = this.sees(pattern);
    if (match) this.position += match[0].length;
    return match;
  }

  /** The next character or hole, as something that matches only itself. */
  literal(): Node {
    const opaque = this.opaque.get(this.position);
    const [character] = this.take(/./suy) ?? reject("ends too early");
    return opaque ?? char(character);
  }

  /** The next character, where a hole cannot stand. */
  character(): string {
    const node = this.literal();
    return node.kind === "char" ? node.char : reject("has a variable inside its syntax");
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_DEPTH) reject("is nested too deeply");
    const result = read();
    this.depth--;
    return result;
  }
}
