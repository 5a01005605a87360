/** A template's statements, pipelines and commands. */
import type { AssignOperator, Expr, MatchArm, NodeOf, Redirection, Statement } from "../ast.js";
import { assign, call, comment, declare, external, ifElse, pipe, str } from "../build.js";
import { isBuiltinCommand } from "../names.js";
import { type Build, blockValue, buildAll } from "./holes.js";
import type { Scanner } from "./scanner.js";
import {
  RECORD_START,
  parseClosure,
  parseItems,
  parseOperators,
  parsePath,
  parseType,
  parseUntil,
  parseValue,
} from "./values.js";

const PIPE = /\s*(e>|o\+e>)?\|\s*/y;
const REDIRECTION = /(o|e|o\+e)>>?(?=\s)/y;
const STAGE_END = /[ \t]*($|[\n;,)}]|(e>|o\+e>)?\|)/y;
const ASSIGNMENT = /(\$\w+|\$?\0)[^\s|;(){}]* +(\+\+|[-+*/])?=\s/y;
const COMMAND_NAME = /(?!(true|false|null|not)(?![\w-]))[A-Za-z_%][\w-]*/y;

export function parseTemplate(scanner: Scanner): Build<Statement[]> {
  const body = parseStatements(scanner);
  scanner.expect(/$/y, "the end");
  return body;
}

export function parseStatements(scanner: Scanner): Build<Statement[]> {
  const statements: Build<Statement[]>[] = [];
  scanner.scoped(() => {
    for (scanner.take(/[\s;]*/y); !scanner.sees(/$|[)}]/y); scanner.take(/[\s;]*/y)) {
      statements.push(parseStatement(scanner));
      if (!scanner.sees(/[ \t]*($|[\n;)}])/y)) scanner.fail("the end of the statement");
    }
  });
  return (filling) => buildAll(statements, filling);
}

function parseStatement(scanner: Scanner): Build<Statement[]> {
  const hole = scanner.sees(/\0(?!\s*\|)[ \t]*($|[\n;,)}])/y) ? scanner.hole() : undefined;
  if (hole !== undefined) return (filling) => filling.statements(hole);
  const statement = parseKeywordStatement(scanner) ?? parseAssignment(scanner);
  if (statement) return (filling) => [statement(filling)];
  return parsePipeline(scanner);
}

function parseKeywordStatement(scanner: Scanner): Build<Statement> | undefined {
  const keyword = scanner.take(/#|(let|mut|const|for|while|loop|break|continue|return)(?![\w-])/y);
  switch (keyword) {
    case "#": {
      const text = scanner.take(/[^\n\0]*/y) ?? "";
      return () => comment(text);
    }
    case "let":
    case "mut":
    case "const":
      return parseDeclaration(scanner, keyword);
    case "for":
      return scanner.scoped(() => parseFor(scanner));
    case "while": {
      const condition = parseOperators(scanner);
      const body = parseBlock(scanner);
      return (filling) => ({ kind: "while", condition: condition(filling), body: body(filling) });
    }
    case "loop": {
      const body = parseBlock(scanner);
      return (filling) => ({ kind: "loop", body: body(filling) });
    }
    case "break":
    case "continue":
      return () => ({ kind: keyword });
    case "return":
      return parseReturn(scanner);
    default:
      return undefined;
  }
}

function parseReturn(scanner: Scanner): Build<Statement> {
  const values = scanner.sees(STAGE_END) ? undefined : parsePipeline(scanner);
  return (filling) => {
    const [value] = values?.(filling) ?? [];
    return value ? { kind: "return", value } : { kind: "return" };
  };
}

function parseDeclaration(scanner: Scanner, keyword: NodeOf<"declare">["keyword"]): Build<Statement> {
  const bind = scanner.binder();
  const type = parseType(scanner);
  scanner.expect(/ *=\s*/y, "`=`");
  const value = parseRightSide(scanner);
  const name = bind();
  return (filling) => ({ ...declare(keyword, name(filling), value(filling)), ...type });
}

function parseAssignment(scanner: Scanner): Build<Statement> | undefined {
  if (!scanner.sees(ASSIGNMENT)) return undefined;
  const target = parsePath(scanner);
  const operator = scanner.expect(/ +\S+\s+/y, "`=`").trim() as AssignOperator;
  const value = parseRightSide(scanner);
  return (filling) => assign(target(filling), value(filling), operator);
}

function parseRightSide(scanner: Scanner): Build<Expr> {
  if (scanner.sees(/\0(?!\s*\|)[ \t]*($|[\n;,)}])/y)) return parseValue(scanner);
  const value = parsePipeline(scanner);
  return (filling) => blockValue(value(filling));
}

function parseFor(scanner: Scanner): Build<Statement> {
  const bind = scanner.binder();
  scanner.expect(/ +in +/y, "`in`");
  const items = parseValue(scanner);
  const name = bind();
  const body = parseBlock(scanner);
  return (filling) => ({ kind: "for", name: name(filling), items: items(filling), body: body(filling) });
}

function parseBlock(scanner: Scanner): Build<Statement[]> {
  scanner.expect(/\s*\{/y, "`{`");
  const body = parseStatements(scanner);
  scanner.expect("}", "`}`");
  return body;
}

/** Builds one expression, or none when every stage is dropped. */
function parsePipeline(scanner: Scanner): Build<Expr[]> {
  const stages: Build<Expr[]>[] = [];
  do stages.push(parseRedirections(scanner, parseStage(scanner)));
  while (scanner.take(PIPE));
  return (filling) => {
    const [first, ...rest] = buildAll(stages, filling);
    return first ? [pipe(first, ...rest)] : [];
  };
}

function parseRedirections(scanner: Scanner, stage: Build<Expr[]>): Build<Expr[]> {
  const targets: Build<Redirection>[] = [];
  for (scanner.skipSpaces(); scanner.sees(REDIRECTION); scanner.skipSpaces()) {
    const operator = scanner.take(REDIRECTION) as Redirection["operator"];
    scanner.skipSpaces();
    const target = parseValue(scanner);
    targets.push((filling) => ({ operator, target: target(filling) }));
  }
  const errorPipe = scanner.peek(/\s*(e>|o\+e>)\|/y)?.trim() as NodeOf<"redirected">["pipe"];
  if (targets.length === 0 && !errorPipe) return stage;
  return (filling) => {
    const stages = stage(filling);
    const command = stages.pop() ?? filling.fail("a redirection needs a command");
    const redirections = targets.map((target) => target(filling));
    return [...stages, { kind: "redirected", command, redirections, ...(errorPipe && { pipe: errorPipe }) }];
  };
}

function parseStage(scanner: Scanner): Build<Expr[]> {
  scanner.skipSpaces();
  const hole = scanner.sees(/\0[ \t]*($|[\n;,)}|]|(o|e|o\+e)>)/y) ? scanner.hole() : undefined;
  if (hole !== undefined) return (filling) => filling.values(hole);
  const stage = scanner.take("^") ? parseExternal(scanner) : parseCommand(scanner);
  return (filling) => [stage(filling)];
}

function parseCommand(scanner: Scanner): Build<Expr> {
  const word = scanner.take(COMMAND_NAME);
  if (word === undefined) return parseOperators(scanner);
  if (word === "if") return parseIf(scanner);
  if (word === "match") return parseMatch(scanner);
  if (word === "try") return parseTry(scanner);
  if (word === "where" && !scanner.sees(/ *\{/y)) return parseWhere(scanner);
  let name = word;
  while (isBuiltinCommand(name + (scanner.peek(/ [\w-]+/y) ?? " "))) name += scanner.take(/ [\w-]+/y);
  const args = parseArguments(scanner);
  return (filling) => call(name, ...args(filling));
}

function parseExternal(scanner: Scanner): Build<Expr> {
  const name = scanner.take(/[\w./+-]+/y);
  const command = name === undefined ? parsePath(scanner) : () => str(name);
  const args = parseArguments(scanner);
  return (filling) => external(command(filling), args(filling));
}

function parseArguments(scanner: Scanner): Build<Expr[]> {
  const args: Build<Expr[]>[] = [];
  while (!scanner.sees(STAGE_END)) {
    scanner.expect(/[ \t]+/y, "a space before the argument");
    if (scanner.sees(REDIRECTION)) break;
    args.push(parseItems(scanner));
  }
  return (filling) => buildAll(args, filling);
}

function parseWhere(scanner: Scanner): Build<Expr> {
  const test = parseOperators(scanner);
  return (filling) => {
    const condition = test(filling);
    const isComplete = condition.kind === "closure" || condition.kind === "rowCondition";
    return call("where", isComplete ? condition : { kind: "rowCondition", condition });
  };
}

function parseIf(scanner: Scanner): Build<Expr> {
  const condition = parseOperators(scanner);
  const then = parseBlock(scanner);
  const otherwise = scanner.take(/\s*else\b/y) ? parseElse(scanner) : undefined;
  return (filling) => ifElse(condition(filling), then(filling), otherwise?.(filling));
}

function parseElse(scanner: Scanner): Build<Statement[]> {
  if (!scanner.take(/\s*if\b/y)) return parseBlock(scanner);
  const next = parseIf(scanner);
  return (filling) => [next(filling)];
}

function parseTry(scanner: Scanner): Build<Expr> {
  const body = parseBlock(scanner);
  const parseHandler = (keyword: RegExp): Build<Expr | undefined> | undefined => {
    if (!scanner.take(keyword)) return undefined;
    const hole = scanner.hole();
    return hole === undefined ? parseClosure(scanner) : (filling) => filling.values(hole)[0];
  };
  const onError = parseHandler(/\s*catch\s+/y);
  const always = parseHandler(/\s*finally\s+/y);
  return (filling) => ({
    kind: "try",
    body: body(filling),
    ...(onError && { catch: onError(filling) }),
    ...(always && { finally: always(filling) }),
  });
}

function parseMatch(scanner: Scanner): Build<Expr> {
  const subject = parseOperators(scanner);
  scanner.expect(/\s*\{/y, "`{`");
  const arms = parseUntil(scanner, "}", () => parseArm(scanner));
  return (filling) => ({ kind: "match", subject: subject(filling), arms: arms.map((arm) => arm(filling)) });
}

function parseArm(scanner: Scanner): Build<MatchArm> {
  const patterns: Build<Expr[]>[] = [];
  if (!scanner.take(/_(?=\s)/y)) {
    do patterns.push(parseItems(scanner));
    while (scanner.take(/\s*\|\s*/y));
  }
  const guard = scanner.take(/\s+if\b/y) ? parseOperators(scanner) : undefined;
  scanner.expect(/\s*=>\s*/y, "`=>`");
  const body =
    scanner.sees("{") && !scanner.sees(RECORD_START) ? parseBlock(scanner) : parseStatement(scanner);
  return (filling) => ({
    patterns: buildAll(patterns, filling),
    ...(guard && { guard: guard(filling) }),
    body: body(filling),
  });
}
