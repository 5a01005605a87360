/** The syntax tree of the Nushell that we generate. The printer adds parentheses and quotes. */
import type { Range } from "../range.js";

/** The rule that built a node, and the bash that it stands for. */
export interface Origin {
  readonly rule: string;
  readonly range: Range;
}

interface Traced {
  readonly origin?: Origin;
  /** Printed after the node when it is a statement. */
  readonly trailingComment?: string;
}

export type Block = readonly Statement[];

export type BinaryOperator =
  | "**"
  | "*"
  | "/"
  | "//"
  | "mod"
  | "+"
  | "-"
  | "++"
  | "bit-shl"
  | "bit-shr"
  | "bit-and"
  | "bit-xor"
  | "bit-or"
  | "=="
  | "!="
  | "<"
  | "<="
  | ">"
  | ">="
  | "=~"
  | "!~"
  | "in"
  | "not-in"
  | "has"
  | "not-has"
  | "starts-with"
  | "ends-with"
  | "not-starts-with"
  | "not-ends-with"
  | "and"
  | "xor"
  | "or";

export type AssignOperator = "=" | "+=" | "-=" | "*=" | "/=" | "++=";

export interface PathMember {
  readonly key: string | number;
  readonly optional: boolean;
}

export interface Parameter {
  /** Without dots or dashes. */
  readonly name: string;
  readonly form: "required" | "optional" | "rest" | "flag";
  /** How a flag is written, if that is not its variable's name, as `dry-run` is not `dry_run`. */
  readonly long?: string;
  readonly short?: string;
  readonly type?: string;
  readonly default?: Expr;
  readonly comment?: string;
}

export interface MatchArm {
  /** Alternatives. None is `_`. */
  readonly patterns: readonly Expr[];
  readonly guard?: Expr;
  readonly body: Block;
  readonly comments?: readonly string[];
}

export interface Redirection {
  readonly operator: "o>" | "o>>" | "e>" | "e>>" | "o+e>" | "o+e>>";
  readonly target: Expr;
}

interface ExprShapes {
  /** `style` is a wish: `regex` prefers single quotes, `lines` keeps real line breaks, as for a heredoc. */
  string: { value: string; style?: "regex" | "lines" };
  interpolation: { parts: readonly (string | Expr)[]; style?: "regex" | "lines" };
  int: { value: bigint };
  float: { value: number };
  bool: { value: boolean };
  null: object;
  /** Printed as it is: a flag, column, duration, binary or type that a rule wrote. Never a user's text. */
  bare: { text: string };
  variable: { name: string };
  member: { target: Expr; path: readonly PathMember[] };
  list: { items: readonly Expr[] };
  /** A `key` is undefined where the value is a spread. */
  record: { entries: readonly { readonly key: Expr | undefined; readonly value: Expr }[] };
  range: { from: Expr | undefined; next?: Expr; to: Expr | undefined; exclusive: boolean };
  spread: { value: Expr };
  not: { operand: Expr };
  binary: { operator: BinaryOperator; left: Expr; right: Expr };
  /** `name` is the whole name, such as `str replace`. */
  call: { name: string; args: readonly Expr[] };
  /** The argument of `where`, in which `$it` is the row. It captures variables as a closure does. */
  rowCondition: { condition: Expr };
  /** `via` is a `def --wrapped` that runs the program, and stands in place of the `^`. `isBare`: it needs no `^`. */
  external: {
    command: Expr;
    args: readonly Expr[];
    via?: string | undefined;
    isBare?: boolean;
    /** Printed as `NAME=value` before it. Only the last step of linking sets this, so no walk looks inside. */
    environment?: readonly { readonly name: string; readonly value: Expr }[];
  };
  /** `pipe` replaces the `|` that leads to the next stage. */
  redirected: { command: Expr; redirections: readonly Redirection[]; pipe?: "e>|" | "o+e>|" };
  /** Two or more stages, none of them a pipeline. */
  pipeline: { stages: readonly Expr[] };
  /** `scopeOnly`: it serves only to keep its variables to itself. */
  closure: { parameters: readonly Parameter[]; body: Block; scopeOnly?: boolean };
  /** `(first; second)`: statements where a value is expected. */
  subexpression: { body: Block };
  /** An `otherwise` that holds only an `if` prints as `else if`. */
  if: { condition: Expr; then: Block; otherwise?: Block };
  match: { subject: Expr; arms: readonly MatchArm[] };
  /** `catch` and `finally` are closures. `valueless`: it runs for its effects, wherever it stands. */
  try: { body: Block; catch?: Expr; finally?: Expr; valueless?: boolean };
}

interface StatementShapes {
  declare: {
    keyword: "let" | "mut" | "const";
    name: string;
    type?: string;
    value: Expr;
    exported?: boolean;
    /** The translation's own variable, which may be replaced by its value. */
    temporary?: boolean;
  };
  assign: {
    target: Expr;
    operator: AssignOperator;
    value: Expr;
    temporary?: boolean;
    /** Its variable gets a declaration later, in whatever block suits it. */
    undeclared?: boolean;
    /** It only empties the variable, and can go if nothing reads that. */
    placeholder?: boolean;
  };
  for: { name: string; items: Expr; body: Block };
  while: { condition: Expr; body: Block };
  loop: { body: Block };
  break: object;
  continue: object;
  return: { value?: Expr };
  def: {
    name: string;
    parameters: readonly Parameter[];
    body: Block;
    env?: boolean;
    wrapped?: boolean;
    exported?: boolean;
    /** Input and output types, as in `nothing -> string`. */
    signature?: string;
  };
  alias: { name: string; value: Expr; exported?: boolean };
  /** `text` follows the `#`. */
  comment: { text: string };
  /** Runs of them print as one line, and as none at the edge of a block. */
  blank: object;
}

type Nodes<Shapes> = {
  [Kind in keyof Shapes]: { readonly kind: Kind } & Readonly<Shapes[Kind]> & Traced;
}[keyof Shapes];

export type Expr = Nodes<ExprShapes>;
export type Statement = Expr | Nodes<StatementShapes>;
export type NodeOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;
