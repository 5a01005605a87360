/** The typed syntax tree of a bash 5 script. Every range points into the text that was parsed. */
import type { Range } from "../../range.js";

interface Located {
  readonly range: Range;
}

export interface Script extends Located {
  /** The first line, when it starts with `#!`. It is not repeated as a comment. */
  readonly shebang: string | undefined;
  readonly body: List;
}

export interface Comment extends Located {
  /** What follows the `#`. */
  readonly text: string;
  readonly blankBefore: boolean;
}

/** Commands in sequence. Every comment of the script belongs to exactly one list, item or case clause. */
export interface List extends Located {
  readonly items: readonly ListItem[];
  /** Comments after the last item. */
  readonly closingComments: readonly Comment[];
}

export interface ListItem extends Located {
  readonly command: Command;
  /** Ended by `&`. */
  readonly background: boolean;
  /** Comments above the command, and those inside it that no nested list owns. */
  readonly comments: readonly Comment[];
  /** A blank line stands directly above the command, below its `comments`. */
  readonly blankBefore: boolean;
  readonly trailingComment: Comment | undefined;
}

export type Command = AndOr | Pipeline | FunctionDefinition | Coprocess | SimpleCommand | CompoundCommand;

export type CompoundCommand =
  Group | Subshell | If | Case | While | For | ArithmeticFor | ArithmeticCommand | TestCommand;

/** `&&` and `||` have equal precedence and group to the left, so `right` is never an `AndOr`. */
export interface AndOr extends Located {
  readonly kind: "andOr";
  readonly operator: "&&" | "||";
  readonly left: Command;
  readonly right: Command;
}

/** Two or more stages, or any number under `!` or `time`. `a |& b` is read as `a 2>&1 | b`. */
export interface Pipeline extends Located {
  readonly kind: "pipeline";
  readonly stages: readonly Command[];
  readonly negated: boolean;
  readonly timed: boolean;
}

export interface FunctionDefinition extends Located {
  readonly kind: "function";
  readonly name: string;
  /** Carries the definition's redirects. */
  readonly body: CompoundCommand;
}

export interface Coprocess extends Located {
  readonly kind: "coproc";
  readonly name: string | undefined;
  readonly command: Command;
}

interface Redirectable extends Located {
  readonly redirects: readonly Redirect[];
}

/** Also `[`, `let`, `declare` and every other builtin. */
export interface SimpleCommand extends Redirectable {
  readonly kind: "simple";
  readonly assignments: readonly Assignment[];
  readonly words: readonly Word[];
}

export interface Group extends Redirectable {
  readonly kind: "group";
  readonly body: List;
}

export interface Subshell extends Redirectable {
  readonly kind: "subshell";
  readonly body: List;
}

export interface If extends Redirectable {
  readonly kind: "if";
  /** The `if` and each `elif`. */
  readonly branches: readonly { readonly condition: List; readonly body: List }[];
  readonly otherwise: List | undefined;
}

export interface Case extends Redirectable {
  readonly kind: "case";
  readonly subject: Word;
  readonly clauses: readonly CaseClause[];
}

export interface CaseClause extends Located {
  readonly comments: readonly Comment[];
  readonly patterns: readonly Word[];
  readonly body: List;
  /** `;;` also where the last clause has none. */
  readonly terminator: ";;" | ";&" | ";;&";
}

export interface While extends Redirectable {
  readonly kind: "while";
  readonly until: boolean;
  readonly condition: List;
  readonly body: List;
}

export interface For extends Redirectable {
  readonly kind: "for" | "select";
  readonly name: string;
  /** Undefined without `in`: the loop runs over the arguments. */
  readonly words: readonly Word[] | undefined;
  readonly body: List;
}

export interface ArithmeticFor extends Redirectable {
  readonly kind: "arithmeticFor";
  readonly initial: Arithmetic | undefined;
  readonly condition: Arithmetic | undefined;
  readonly step: Arithmetic | undefined;
  readonly body: List;
}

/** `(( ... ))` */
export interface ArithmeticCommand extends Redirectable {
  readonly kind: "arithmetic";
  readonly expression: Arithmetic;
}

/** `[[ ... ]]` */
export interface TestCommand extends Redirectable {
  readonly kind: "test";
  readonly expression: Test;
}

export interface Assignment extends Located {
  readonly name: string;
  readonly index: Subscript | undefined;
  readonly append: boolean;
  readonly value: Word | ArrayLiteral;
}

export interface ArrayLiteral extends Located {
  readonly kind: "array";
  readonly elements: readonly ArrayElement[];
}

export interface ArrayElement {
  readonly index: Subscript | undefined;
  readonly append: boolean;
  readonly value: Word;
}

/** Only the array's type tells whether a subscript is a key or a calculation, so both readings are kept. */
export interface Subscript {
  readonly key: Word;
  readonly arithmetic: Arithmetic;
}

export type RedirectOperator = "<" | ">" | ">>" | ">|" | "<>" | "<&" | ">&" | "&>" | "&>>" | "<<" | "<<<";

export interface Redirect extends Located {
  readonly operator: RedirectOperator;
  /** The number written before the operator, or the name in `{name}>file`. */
  readonly descriptor: number | string | undefined;
  /** For `<<` and `<<-`, the body as quoted parts: tabs stripped, final newline included. */
  readonly target: Word;
}

export interface Word extends Located {
  readonly kind: "word";
  readonly parts: readonly WordPart[];
  /** Set on a `name=value` argument of `declare`, `typeset`, `local`, `export` and `readonly`. */
  readonly assignment?: Assignment;
}

/** Quotes are not nodes: each part says whether it stood inside them. `""` is an empty quoted literal. */
export type WordPart =
  | Literal
  | Tilde
  | Braces
  | Parameter
  | CommandSubstitution
  | ArithmeticExpansion
  | ProcessSubstitution
  | BadSubstitution;

interface Quotable extends Located {
  readonly quoted: boolean;
}

/**
 * Text with its quotes, backslashes, line continuations and `$'..'` escapes resolved. An escaped character
 * is quoted. Glob and extglob characters stay in unquoted text. Neighbours with equal `quoted` are merged.
 * A byte from `$'\xff'` that forms no UTF-8 character is the lone surrogate U+DC00 plus the byte.
 */
export interface Literal extends Quotable {
  readonly kind: "literal";
  readonly text: string;
}

/** Present only where bash expands it. `user` is what follows the `~`. */
export interface Tilde extends Located {
  readonly kind: "tilde";
  readonly user: string;
}

/** Present only where bash expands braces: command words, `for` lists, array elements and file targets. */
export type Braces = Located &
  (
    | { readonly kind: "braceList"; readonly alternatives: readonly (readonly WordPart[])[] }
    | {
        readonly kind: "braceRange";
        readonly from: string;
        readonly to: string;
        readonly step: string | undefined;
      }
  );

export interface Parameter extends Quotable {
  readonly kind: "parameter";
  /** A variable, a position such as `10`, or one of `@ * # ? - $ ! 0`. */
  readonly name: string;
  readonly index: Subscript | "@" | "*" | undefined;
  /** `${!name}`; false for the `keys` and `names` operations. */
  readonly indirect: boolean;
  readonly operation: ParameterOperation | undefined;
}

/**
 * In a `pattern` or `replacement`, parts are quoted only by their own quotes. In the `word` of a `fallback`
 * they are also quoted when the whole expansion is.
 */
export type ParameterOperation =
  | { readonly kind: "length" }
  | { readonly kind: "keys" }
  /** `${!prefix*}` and `${!prefix@}`; `index` holds the `*` or `@`. */
  | { readonly kind: "names" }
  | {
      readonly kind: "fallback";
      readonly operator: "-" | "=" | "?" | "+";
      readonly colon: boolean;
      readonly word: Word;
    }
  | {
      readonly kind: "trim";
      readonly side: "start" | "end";
      readonly longest: boolean;
      readonly pattern: Word;
    }
  | {
      readonly kind: "replace";
      readonly where: "first" | "all" | "start" | "end";
      readonly pattern: Word;
      readonly replacement: Word;
    }
  | { readonly kind: "slice"; readonly offset: Arithmetic; readonly length: Arithmetic | undefined }
  | {
      readonly kind: "case";
      readonly to: "upper" | "lower" | "toggle";
      readonly all: boolean;
      readonly pattern: Word | undefined;
    }
  | { readonly kind: "transform"; readonly letter: string };

/** `$( )` and backticks. */
export interface CommandSubstitution extends Quotable {
  readonly kind: "commandSubstitution";
  readonly body: List;
}

export interface ArithmeticExpansion extends Quotable {
  readonly kind: "arithmeticExpansion";
  readonly expression: Arithmetic;
}

export interface ProcessSubstitution extends Located {
  readonly kind: "processSubstitution";
  readonly direction: "<" | ">";
  readonly body: List;
}

/** An expansion that `bash -n` accepts and that fails only when it is reached, such as `${a b}`. */
export interface BadSubstitution extends Quotable {
  readonly kind: "badSubstitution";
  readonly reason: string;
}

export type ArithmeticOperator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "**"
  | "<<"
  | ">>"
  | "&"
  | "|"
  | "^"
  | "<"
  | "<="
  | ">"
  | ">="
  | "=="
  | "!="
  | "&&"
  | "||"
  | ",";

export interface ArithmeticVariable extends Located {
  readonly kind: "variable";
  readonly name: string;
  readonly index: Subscript | undefined;
}

/** Parentheses leave no node. An empty expression is the number 0. */
export type Arithmetic =
  | ArithmeticVariable
  | (Located &
      (
        | { readonly kind: "number"; readonly value: bigint }
        /** An operand with an expansion in it: `$x`, `${#a[@]}`, `$(cmd)`, `10#$n`, `0x$h`. */
        | { readonly kind: "expanded"; readonly word: Word }
        | { readonly kind: "unary"; readonly operator: "-" | "+" | "!" | "~"; readonly operand: Arithmetic }
        | {
            readonly kind: "binary";
            readonly operator: ArithmeticOperator;
            readonly left: Arithmetic;
            readonly right: Arithmetic;
          }
        | {
            readonly kind: "conditional";
            readonly condition: Arithmetic;
            readonly then: Arithmetic;
            readonly otherwise: Arithmetic;
          }
        /** `operator` is the `+` of `+=`, and undefined for `=`. */
        | {
            readonly kind: "assign";
            readonly operator: ArithmeticOperator | undefined;
            readonly target: ArithmeticVariable;
            readonly value: Arithmetic;
          }
        | {
            readonly kind: "step";
            readonly by: 1 | -1;
            readonly prefix: boolean;
            readonly target: ArithmeticVariable;
          }
        /** Text whose structure shows only after expansion, as in `$a $op $b`, or that is malformed. */
        | { readonly kind: "unparsed"; readonly word: Word; readonly reason: string }
      ));

/** A lone word is the unary test `-n`. After `=~`, unquoted text is regex syntax and quoted text is literal. */
export type Test = Located &
  (
    | { readonly kind: "not"; readonly operand: Test }
    | { readonly kind: "and" | "or"; readonly left: Test; readonly right: Test }
    | { readonly kind: "unary"; readonly operator: string; readonly operand: Word }
    | { readonly kind: "binary"; readonly operator: string; readonly left: Word; readonly right: Word }
  );
