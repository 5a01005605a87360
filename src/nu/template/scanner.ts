/** The reading position in a template's text, and the variables in scope there. */
import { type Binder, type Build, templateError } from "./holes.js";

/** Stands for a hole in the text. Patterns write it as `\0`. */
const HOLE = "\0";

/** A sticky regex, or plain text, which spares compiling one. */
type Pattern = RegExp | string;

export class Scanner {
  private readonly text: string;
  private position = 0;
  private holesRead = 0;
  private readonly binders: Binder[] = [];
  private readonly nameHoles = new Set<number>();

  constructor(private readonly texts: readonly string[]) {
    // JavaScript needs these two escaped, and leaves the backslash in the raw text.
    this.text = texts.map((text) => text.replace(/\\(`|\$\{)/g, "$1")).join(HOLE);
  }

  fail(expected: string): never {
    const rest = this.text.slice(this.position, this.position + 20).replaceAll(HOLE, "${…}");
    throw templateError(this.texts, `expected ${expected} at ${rest ? JSON.stringify(rest) : "the end"}`);
  }

  /** The text that matches here. */
  peek(pattern: Pattern): string | undefined {
    if (typeof pattern === "string")
      return this.text.startsWith(pattern, this.position) ? pattern : undefined;
    pattern.lastIndex = this.position;
    return pattern.exec(this.text)?.[0];
  }

  sees(pattern: Pattern): boolean {
    return this.peek(pattern) !== undefined;
  }

  take(pattern: Pattern): string | undefined {
    const found = this.peek(pattern);
    this.position += found?.length ?? 0;
    return found;
  }

  expect(pattern: Pattern, description: string): string {
    return this.take(pattern) ?? this.fail(description);
  }

  skipSpaces(): void {
    while (this.take(" ") ?? this.take("\t"));
  }

  /** Reads a hole, if one is next, and gives its index. */
  hole(): number | undefined {
    return this.take(HOLE) ? this.holesRead++ : undefined;
  }

  /** Reads a hole that names a variable. */
  nameHole(): Build<string> | undefined {
    const index = this.hole();
    if (index === undefined) return undefined;
    this.nameHoles.add(index);
    return (filling) => filling.givenName(index);
  }

  /** Reads the name in a declaration. Calling the result starts its scope. */
  binder(): () => Build<string> {
    this.skipSpaces();
    const given = this.nameHole();
    if (given) return () => given;
    const name = this.expect(/\w+/y, "a variable's name");
    return () => {
      this.binders.push({ name, firstHole: this.holesRead, endHole: this.holesRead });
      return this.resolve(name);
    };
  }

  resolve(name: string): Build<string> {
    const binder = this.binders.findLast((candidate) => candidate.name === name);
    return binder ? (filling) => filling.hygienicName(binder, this.nameHoles) : () => name;
  }

  /** Ends the scope of the variables that `parse` declares. */
  scoped<Result>(parse: () => Result): Result {
    const outer = this.binders.length;
    const result = parse();
    for (const binder of this.binders.splice(outer)) binder.endHole = this.holesRead;
    return result;
  }
}
