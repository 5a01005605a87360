/** The syntax tree of an awk program. */

export type Arithmetic = "+" | "-" | "*" | "/" | "%" | "^";
export type Comparison = "<" | "<=" | "==" | "!=" | ">" | ">=";

interface ExprShapes {
  number: { value: number };
  string: { value: string };
  /** `/text/`, which stands for a test of the record unless it is a pattern argument. */
  regex: { pattern: Expr };
  /** A value of the shell's. `escapes`: awk expands the backslashes in it. */
  hole: { index: number; escapes: boolean };
  /** `isSet`: it has certainly been assigned by the time of this read. */
  variable: { name: string; isSet?: boolean };
  /** `written`: the values that the program may have stored there since the record was read. */
  field: { index: Expr; written?: readonly Expr[] };
  /** Several subscripts are already joined by SUBSEP. `isSet`: the element certainly exists. */
  element: { array: string; index: Expr; isSet?: boolean };
  in: { array: string; index: Expr };
  assign: { target: Place; operator?: Arithmetic; value: Expr };
  increment: { target: Place; operator: "+" | "-"; prefix: boolean };
  not: { operand: Expr };
  sign: { operator: "+" | "-"; operand: Expr };
  arithmetic: { operator: Arithmetic; left: Expr; right: Expr };
  compare: { operator: Comparison; left: Expr; right: Expr };
  logical: { operator: "&&" | "||"; left: Expr; right: Expr };
  matches: { subject: Expr; pattern: Expr };
  concat: { parts: readonly Expr[] };
  conditional: { test: Expr; then: Expr; otherwise: Expr };
  /** A name with a dash is one of the pure operations that simplifying leaves in place of an effect. */
  call: { name: string; args: readonly Expr[] };
  getline: { target?: Place; source?: Expr; from: "input" | "file" | "command" };
}

export interface Redirect {
  readonly operator: ">" | ">>" | "|";
  readonly target: Expr;
}

export interface Case {
  /** Absent for `default`. */
  readonly label?: Expr;
  readonly body: Block;
}

interface StatementShapes {
  expression: { expr: Expr };
  print: { args: readonly Expr[]; formatted: boolean; redirect?: Redirect };
  if: { test: Expr; then: Block; otherwise: Block };
  /** Also `while`, which has neither `start` nor `step`. */
  for: { start?: Expr; test?: Expr; step?: Expr; body: Block };
  do: { body: Block; test: Expr };
  forIn: { name: string; array: string; body: Block };
  switch: { subject: Expr; cases: readonly Case[] };
  delete: { array: string; index?: Expr };
  jump: { to: Jump; value?: Expr };
}

export type Jump = "break" | "continue" | "next" | "nextfile" | "exit" | "return";

export type Nodes<Shapes> = {
  [Kind in keyof Shapes]: { readonly kind: Kind } & Readonly<Shapes[Kind]>;
}[keyof Shapes];

export type Expr = Nodes<ExprShapes>;
export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;
export type Place =
  | ({ readonly kind: "variable" } & Readonly<ExprShapes["variable"]>)
  | ({ readonly kind: "field" } & Readonly<ExprShapes["field"]>)
  | ({ readonly kind: "element" } & Readonly<ExprShapes["element"]>);
export type Statement = Nodes<StatementShapes>;
export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;
export type Block = readonly Statement[];

export interface Rule {
  readonly pattern?: Expr;
  /** The end of a range. */
  readonly until?: Expr;
  readonly body: Block;
}

export interface Definition<Body = Block> {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Body;
}

export interface Program {
  readonly begin: Block;
  readonly beginFile: Block;
  readonly rules: readonly Rule[];
  readonly endFile: Block;
  readonly end: Block;
  readonly functions: readonly Definition[];
  /** False for a program of BEGIN blocks alone. */
  readonly readsInput: boolean;
  readonly comments: readonly string[];
}

/** The program is invalid, or uses something that is not translated. The message says which. */
export class Unsupported extends Error {}

export function unsupported(reason: string): never {
  throw new Unsupported(reason);
}
