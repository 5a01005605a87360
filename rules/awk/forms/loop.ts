/** Any other program is a loop over the records, with the author's variables. */
import { Declined } from "../../../src/declined.js";
import { singleLine } from "../../../src/engine/flow.js";
import { asText } from "../../../src/engine/value.js";
import type { Block } from "../../../src/nu/ast.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { arithmetic, call, isSame, number, RECORD, variable } from "../../../src/syntax/awk/build.js";
import { asNearJump, endingAt, withoutJump } from "../../../src/syntax/awk/jumps.js";
import { Kind } from "../../../src/syntax/awk/kinds.js";
import { isConstant } from "../../../src/syntax/awk/simplify/constants.js";
import { advance, hasMore, RECORDS } from "../../../src/syntax/awk/simplify/getline.js";
import {
  assign,
  assignedVariable,
  jumpsTo,
  namesRead,
  prints,
  type Step,
  type Steps,
  stepsIn,
  usesRecord,
  wholeScript,
} from "../../../src/syntax/awk/steps.js";
import { RECORD_NAME } from "../../../src/syntax/awk/walk.js";
import { gathersPrints } from "../../sed/loop.js";
import type { Context } from "../compile/context.js";
import { storeRecord } from "../compile/record.js";
import { compileSteps } from "../compile/statements.js";
import { hasOneInput } from "../input.js";
import { printsOnlyLast } from "./results.js";
import { closing, type Form, naming, OTHER_FORM, readsAhead, tellsFilesApart } from "./sections.js";

const TEXT = "#text:record";

function counting(context: Context, name: string): Steps {
  return namesRead(wholeScript(context.script)).has(name)
    ? [assign(name, arithmetic(variable(name), "+", number(1)))]
    : [];
}

function eachRecord(context: Context, items: AwkExpr): Step {
  const { main, end, endFile, beginFile } = context.script;
  const steps = [...counting(context, "NR"), ...counting(context, "FNR"), ...main];
  const body = asNearJump(asNearJump(steps, "next", "continue"), "nextfile", "break");
  if (!usesRecord([...end, ...endFile, ...beginFile]))
    return { kind: "each", name: RECORD_NAME, items, body };
  context.kinds.declare(TEXT, Kind.input);
  return {
    kind: "each",
    name: TEXT,
    items,
    body: [assign(RECORD, { ...variable(TEXT), isSet: true }), ...body],
  };
}

function reading(context: Context): Steps | Declined {
  const { beginFile, endFile, main } = context.script;
  const hasFileRules = beginFile.length + endFile.length > 0;
  // gawk clears the record before BEGINFILE.
  if (usesRecord(beginFile) || jumpsTo(beginFile, "nextfile"))
    return new Declined("its BEGINFILE skips files or uses the record");
  if (readsAhead(context)) {
    if (hasFileRules || tellsFilesApart(context) || jumpsTo(main, "nextfile"))
      return new Declined("it uses getline and also tells its files apart");
    context.positive.add("NR");
    return [
      {
        kind: "while",
        test: hasMore(RECORDS, "NR"),
        body: [...advance(RECORDS, "NR", RECORD), ...asNearJump(main, "next", "continue")],
      },
    ];
  }
  if (!tellsFilesApart(context) && (!hasFileRules || hasOneInput(context.invocation.files)))
    return [...beginFile, eachRecord(context, call("input-records")), ...endFile];
  const records = eachRecord(context, call("file-records", variable("FILENAME")));
  const body = [...counting(context, "ARGIND"), assign("FNR", number(0)), ...beginFile, records, ...endFile];
  const isNamedLater = namesRead(context.script.end).has("FILENAME");
  context.kinds.declare("#path:file", Kind.input);
  const naming = isNamedLater ? [assign("FILENAME", { ...variable("#path:file"), isSet: true })] : [];
  return [
    {
      kind: "each",
      name: isNamedLater ? "#path:file" : "FILENAME",
      items: call("input-files"),
      body: [...naming, ...body],
    },
  ];
}

/** A record is copied at each change, so an array costs time in proportion to its size. */
function checkGrowth({ script: { main }, notes }: Context): Declined | undefined {
  const steps = stepsIn(main);
  const isEmptied = (array: string): boolean =>
    steps.some((step) => step.kind === "delete" && step.array === array);
  const counts = (name: string): boolean => {
    const changes = steps.filter((step) => step.kind === "assign" && assignedVariable(step) === name);
    return (
      changes.length > 0 &&
      changes.every(
        (step) => step.kind === "assign" && isSame(step.value, arithmetic(variable(name), "+", number(1))),
      )
    );
  };
  for (const step of steps) {
    const place = step.kind === "assign" ? step.target : step;
    if ((place.kind !== "element" && place.kind !== "touch") || isConstant(place.index)) continue;
    const position =
      place.index.kind === "arithmetic" && place.index.operator !== "%" ? place.index.left : place.index;
    const isSerial =
      position.kind === "variable" &&
      (/^F?NR$/.test(position.name) || (main.includes(step) && counts(position.name)));
    if (isSerial && !isEmptied(place.array))
      return new Declined(
        `${place.array} grows with the input, which would take quadratic time in a Nushell loop`,
      );
    notes.add(
      "awk's array is a record that is copied at each change, which gets slow with thousands of keys",
    );
  }
  return undefined;
}

export const loopForm: Form = (context) => {
  const { begin } = context.script;
  const refusal = checkGrowth(context);
  if (refusal) return refusal;
  if (namesRead(begin).has("FILENAME")) return new Declined("it reads FILENAME in BEGIN");
  const loading = readsAhead(context) ? [assign(RECORDS, call("input-records"))] : [];
  const records = context.invocation.program.readsInput ? reading(context) : [];
  if (records instanceof Declined) return records;
  const steps = [...loading, ...begin, ...records];
  return () => [...naming(context), ...compileSteps(context, endingAt(steps, "exit")), ...closing(context)];
};

/** The steps for the only record, in which `next` and `exit` both mean going on to END. */
function onlyRecord(context: Context): (() => Block) | Declined {
  const { script, invocation, settings, call: command } = context;
  const isPlain =
    script.beginFile.length + script.endFile.length + invocation.files.length === 0 &&
    !jumpsTo(script.begin, "exit");
  const line = isPlain && context.knownText(settings.valueOf("RS")) === "\n" && singleLine(command.input());
  if (!line) return OTHER_FORM;
  const main = withoutJump(script.main, "next");
  const steps = main && withoutJump(main, "exit");
  if (!steps) return OTHER_FORM;
  const [first, more] = steps;
  // A filter gives a list of one line or none, which a pipeline says better.
  if (first?.kind === "if" && !more && first.otherwise.length === 0 && isPlainPrint(first.then))
    return OTHER_FORM;
  const all = [...script.begin, ...steps, ...script.end];
  if (gathersPrints(command) && prints(all) && !printsOnlyLast(all, true)) return OTHER_FORM;
  return () => [
    ...naming(context),
    ...storeRecord(context, context.input(asText(line))),
    ...compileSteps(context, [assign("NR", number(1)), ...steps]),
  ];
}

function isPlainPrint([step, more]: Steps): boolean {
  return step?.kind === "output" && !more;
}

/** With no input, or with one line, there is nothing to loop over. */
export const valueForm: Form = (context) => {
  if (readsAhead(context)) return OTHER_FORM;
  const record = context.invocation.program.readsInput ? onlyRecord(context) : undefined;
  if (record instanceof Declined) return record;
  return () => {
    const main = record?.() ?? [];
    return [...closing(context, context.script.begin), ...main, ...closing(context)];
  };
};
