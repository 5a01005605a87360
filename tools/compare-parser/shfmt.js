// Writes the tree of `shfmt --to-json` as an outline.
import { spawnSync } from "node:child_process";
import { node, outermost, pipeline, text, withComments, word as joinWord } from "./outline.js";

/** The JSON gives operators as numbers that differ between versions, so they are learnt from samples. */
const samples = [
  ["&& || | |&", (sign) => `a ${sign} b`, (it) => it.Cmd],
  ["< > >> >| <> <& >& &> &>> <<<", (sign) => `a ${sign} b`, (it) => it.Redirs[0]],
  ["<< <<-", (sign) => `a ${sign}E\nE`, (it) => it.Redirs[0]],
  [";; ;& ;;&", (sign) => `case a in a) ${sign} esac`, (it) => it.Cmd.Items[0]],
  ["<( >( ?( *( +( @( !(", (sign) => `a ${sign}b)`, (it) => it.Cmd.Args[1].Parts[0]],
  [
    "- :- = := ? :? + :+ # ## % %% ^ ^^ , ,, @",
    (sign) => `\${a${sign}Q}`,
    (it) => it.Cmd.Args[0].Parts[0].Exp,
  ],
  ["* @", (sign) => `\${!a${sign}}`, (it) => ({ Op: it.Cmd.Args[0].Parts[0].Names })],
  ["= == != =~ -eq -ne -lt -le -gt -ge -nt -ot -ef", (sign) => `[[ a ${sign} b ]]`, (it) => it.Cmd.X],
  [
    "! -b -c -d -e -f -g -k -n -o -p -r -s -t -u -v -w -x -z -G -L -N -O -R -S",
    (sign) => `[[ ${sign} a ]]`,
    (it) => it.Cmd.X,
  ],
];
let signs;

function learnSigns() {
  const cases = samples.flatMap(([all, write, find]) =>
    all.split(" ").map((sign) => ({ sign, line: write(sign), find })),
  );
  const { Stmts } = parse(cases.map(({ line }) => line).join("\n"));
  return new Map(cases.map(({ sign, find }, index) => [find(Stmts[index]).Op, sign]));
}

function parse(input) {
  const { status, stdout, error } = spawnSync("shfmt", ["-ln", "bash", "--to-json"], {
    input,
    maxBuffer: 2 ** 29,
  });
  if (status === null) throw error;
  return status === 0 ? JSON.parse(stdout) : undefined;
}

/** Undefined when shfmt refuses the script. `resolveEscapes` reads the inside of `$'...'`, which shfmt leaves raw. */
export function outlineShfmt(source, resolveEscapes) {
  signs ??= learnSigns();
  resolveAnsi = resolveEscapes;
  const tree = parse(source);
  return (
    tree &&
    withComments(
      list(tree.Stmts),
      outermost(tree, (it) => "Hash" in it).map((it) => it.Text ?? ""),
    )
  );
}

let resolveAnsi;
const sign = (it) => signs.get(it.Op);

const list = (statements = []) =>
  node(
    "list",
    statements.map((it) => (it.Background ? node("&", statement(it)) : statement(it))),
  );

function statement(it) {
  const timed = it.Cmd?.Type === "TimeClause";
  const inner = timed ? it.Cmd.Stmt : it;
  return pipeline(inner ? stages(inner, []) : [], { timed, negated: it.Negated || inner?.Negated });
}

function stages(it, lastRedirects) {
  if (it.Cmd?.Type === "BinaryCmd" && sign(it.Cmd).match(/^\|&?$/)) {
    return [
      ...stages(it.Cmd.X, sign(it.Cmd) === "|&" ? [node("2>&", "<1>")] : []),
      ...stages(it.Cmd.Y, lastRedirects),
    ];
  }
  const command = it.Cmd ? commands[it.Cmd.Type](it.Cmd) : node("run");
  const redirects = [...(it.Redirs ?? []).map(redirect), ...lastRedirects];
  return [redirects.length > 0 ? node("redirected", command, redirects) : command];
}

function redirect(it) {
  const descriptor = it.N?.Value.replace(/[{}]/g, "") ?? "";
  if (!/^<<-?$/.test(sign(it))) return node(descriptor + sign(it), word(it.Word));
  const isRaw = it.Word.Parts.some((one) => one.Type !== "Lit" || one.Value.includes("\\"));
  const pieces = (it.Hdoc?.Parts ?? []).map((one, index) => {
    if (one.Type !== "Lit") return part(one, "heredoc");
    const Value =
      sign(it) === "<<" ? one.Value : one.Value.replace(index === 0 ? /^\t+/gm : /(?<=\n)\t+/g, "");
    return isRaw ? text(Value, true) : part({ ...one, Value }, "heredoc");
  });
  return node(`${descriptor}<<`, joinWord(pieces));
}

const branches = (it) =>
  it ? [...(it.Cond ? [list(it.Cond)] : []), list(it.Then), ...branches(it.Else)] : [];

const commands = {
  BinaryCmd: (it) => node(sign(it), statement(it.X), statement(it.Y)),
  CallExpr: (it) =>
    node(
      "run",
      (it.Assigns ?? []).map(assignment),
      (it.Args ?? []).map((one) => word(one)),
    ),
  DeclClause: (it) => node("run", `<${it.Variant.Value}>`, (it.Args ?? []).map(assignment)),
  LetClause: (it) => node("let", calculation(it.Exprs)),
  FuncDecl: (it) => node("function", it.Name.Value, statement(it.Body)),
  CoprocClause: (it) => node("coproc", it.Name?.Parts[0].Value ?? [], statement(it.Stmt)),
  TimeClause: (it) => statement({ Cmd: it }),
  Block: (it) => node("group", list(it.Stmts)),
  Subshell: (it) => node("subshell", list(it.Stmts)),
  IfClause: (it) => node("if", branches(it)),
  CaseClause: (it) =>
    node(
      "case",
      word(it.Word),
      (it.Items ?? []).map((one) =>
        node(
          sign(one),
          one.Patterns.map((pattern) => word(pattern)),
          list(one.Stmts),
        ),
      ),
    ),
  WhileClause: (it) => node(it.Until ? "until" : "while", list(it.Cond), list(it.Do)),
  ForClause: ({ Loop, Select, Do }) => {
    if (Loop.Type === "CStyleLoop") return node("for", calculation(Loop), list(Do));
    const words = Loop.InPos
      ? node(
          "in",
          (Loop.Items ?? []).map((one) => word(one)),
        )
      : [];
    return node(Select ? "select" : "for", Loop.Name.Value, words, list(Do));
  },
  ArithmCmd: (it) => calculation(it),
  TestClause: (it) => node("test", test(it.X)),
};

/** Flat, because shfmt does not give `!`, `&&` and `||` the precedence that bash gives them. */
function test(it) {
  if (it.Type === "ParenTest") return test(it.X);
  if (it.Type === "Word") return ["-n", word(it)];
  const side = (one) => (/^(?:!|&&|\|\|)$/.test(sign(it)) || one.Type !== "Word" ? test(one) : [word(one)]);
  return it.Type === "UnaryTest" ? [sign(it), ...side(it.X)] : [...side(it.X), sign(it), ...side(it.Y)];
}

const calculation = (root) =>
  node(
    "calculation",
    outermost(root, (it) => it.Type === "CmdSubst").map((it) => list(it.Stmts)),
  );

function assignment(it) {
  if (it.Naked) return it.Name ? `<${it.Name.Value}>` : word(it.Value);
  const element = (one) => (one.Index ? assignment(one) : word(one.Value));
  const value = it.Array ? node("array", (it.Array.Elems ?? []).map(element)) : word(it.Value);
  return node(it.Append ? "+=" : "=", it.Name?.Value ?? "", it.Index ? calculation(it.Index) : [], value);
}

const escapes = {
  plain: /\\([^])/gu,
  double: /\\([$`"\\\n])/g,
  heredoc: /\\([$`\\\n])/g,
  fallback: /\\([$`"\\\n}])/g,
};

const word = (it, place = "plain") => joinWord((it?.Parts ?? []).map((one) => part(one, place)));

function part(it, place) {
  const quoted = place !== "plain";
  switch (it.Type) {
    case "Lit":
      return text(
        it.Value.replace(escapes[place], (_, character) =>
          character === "\n" ? "" : text(character, !quoted),
        ),
        quoted,
      );
    case "SglQuoted":
      if (it.Dollar) return text(resolveAnsi(it.Value ?? ""), true);
      return text(quoted ? `'${it.Value ?? ""}'` : (it.Value ?? ""), true);
    case "DblQuoted":
      return (it.Parts ?? []).map((one) => part(one, "double")).join("");
    case "ExtGlob":
      return `${sign(it)}${it.Pattern.Value ?? ""})`;
    case "ProcSubst":
      return node(sign(it)[0], list(it.Stmts));
    case "CmdSubst":
      return text(node("$", list(it.Stmts)), quoted);
    case "ArithmExp":
      return text(calculation(it), quoted);
    default:
      return text(
        node("$", `${it.Excl ? "!" : ""}${it.Param.Value}`, subscript(it), operation(it, quoted)),
        quoted,
      );
  }
}

function subscript({ Index, Names }) {
  if (!Index) return Names ? signs.get(Names) : [];
  return /^[@*]$/.exec(Index.Parts?.[0].Value)?.[0] ?? calculation(Index);
}

function operation({ Length, Exp, Repl, Slice }, quoted) {
  if (Length) return "length";
  if (Slice) return [Slice.Length ? "::" : ":", calculation(Slice)];
  if (Repl) return [Repl.All ? "//" : "/", word(Repl.Orig), word(Repl.With)];
  return Exp ? [sign(Exp), word(Exp.Word, quoted && /[-=?+]/.test(sign(Exp)) ? "fallback" : "plain")] : [];
}
