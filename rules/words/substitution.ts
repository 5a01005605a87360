/** `$(...)` */
import type { CommandSubstitution } from "../../src/bash/ast.js";
import { type Context, siteOf } from "../../src/engine/context.js";
import { traced } from "../../src/engine/dispatch.js";
import { type Flow, toValue } from "../../src/engine/flow.js";
import { asCode, codeStatus, isSuccess, type Status, SUCCESS, testStatus } from "../../src/engine/result.js";
import { guardedValue } from "../../src/engine/returned.js";
import {
  discard,
  exitIfEmpty,
  type Failure,
  failureOf,
  noteFailure,
  stored,
} from "../../src/engine/settle.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { May, type Value } from "../../src/engine/value.js";
import type { Block, Statement } from "../../src/nu/ast.js";
import { after, assign, declare, int } from "../../src/nu/build.js";
import { type Collected, collect } from "../commands/isolation.js";
import { asCommand } from "../commands/list.js";
import { isStatusRead, markLastCommand, storeStatus } from "../commands/status.js";
import { ownFolder } from "./own-folder.js";
import { substitutionRule } from "./rules.js";
import { type Segment, separators } from "./segments.js";

export function commandSubstitution(part: CommandSubstitution, outer: Context, split: boolean): Segment {
  const folder = ownFolder(part, { ...outer, rule: substitutionRule.id });
  if (folder) return { kind: "text", quoted: part.quoted, value: folder };
  const owner = outer.substitution?.part === part ? outer.substitution : undefined;
  // A `$?` later in the same command, as in `echo "$(date): $?"`, is the status of this substitution.
  const ownSite = { ...outer, site: siteOf(outer, part) };
  const isRead = isStatusRead(ownSite);
  const [setup, cleanup]: [Statement[], Statement[]] = [[], []];
  const context: Context = {
    ...outer,
    rule: substitutionRule.id,
    want: isRead ? "code" : owner ? outer.want : "ignore",
    tail: owner && ownSite.site,
    checked: outer.checked && owner !== undefined,
    setup,
    cleanup,
  };
  const result = collect(
    asCommand(part.body),
    context,
    "capture",
    context.want === "test" || context.want === "code",
  );
  markLastCommand(ownSite);
  const { output } = result;
  const isPlain = !isRead && setup.length + cleanup.length + result.body.length === 0 && !result.raises;
  if (
    split &&
    !part.quoted &&
    isPlain &&
    output.kind === "lines" &&
    output.view?.shape === "integers" &&
    separators(outer).known?.includes("\n")
  ) {
    return {
      kind: "words",
      quoted: true,
      words: { kind: "several", expr: output.expr, integers: output.view.expr, traits: May.beNegative },
    };
  }
  const failure = failureOf(result.status);
  if (failure) noteFailure(context, failure);
  if (result.raises) noteFailure(context, "raise");
  if (owner)
    for (const each of outer.unit.facts.all(`fails:${ownSite.site}`)) noteFailure(outer, each as Failure);
  const { before, value, status } =
    context.want === "ignore" ? ignoringStatus(result) : keepingStatus(result, context);
  const body = [...setup, ...before, ...(isRead ? storeStatus(ownSite, asCode(status)) : [])];
  if (owner && context.want === "exit" && result.raises) owner.raises = result.raises;
  if (owner && !isSuccess(status)) {
    owner.status = status;
    if (owner.direct && cleanup.length === 0) outer.setup.push(...body.splice(0));
    else {
      // This expansion may never be evaluated, so its status is handed out in a variable.
      const code = temporary(outer, "code");
      outer.setup.push(declare("mut", code.name, int(0)));
      body.push(assign(code, asCode(status)));
      owner.status = codeStatus(code);
    }
  }
  const kept = cleanup.length > 0 ? temporary(outer, "output") : undefined;
  const expr = kept ? after([...body, bind(kept, value.expr), ...cleanup], kept) : after(body, value.expr);
  return {
    kind: "text",
    quoted: part.quoted,
    value: {
      ...value,
      expr: traced(expr, context),
      known: body.length > 0 ? undefined : value.known,
      integer: undefined,
    },
  };
}

interface Captured {
  readonly before: Block;
  readonly value: Value;
  readonly status: Status;
}

function ignoringStatus({ body, output, raises, status }: Collected): Captured {
  if (!raises)
    return {
      before: [...body, ...(status.kind === "found" ? [] : discard(status))],
      value: toValue(output),
      status: SUCCESS,
    };
  const whole: Flow =
    output.kind === "line"
      ? { ...output, value: { ...output.value, expr: after(body, output.value.expr) } }
      : { ...output, expr: after(body, output.expr) };
  const value = guardedValue(whole, raises.messages.kind === "null" ? "quiet" : "loud");
  // The guard is the substitution's own, and not its last stage's.
  return { before: [], value: { ...value, expr: { ...value.expr, origin: undefined } }, status: SUCCESS };
}

function keepingStatus({ body, output, status }: Collected, context: Context): Captured {
  if (status.kind !== "found") return { before: body, value: toValue(output), status };
  if (context.want === "exit" && output.kind === "lines")
    return {
      before: body,
      value: toValue({ ...output, expr: exitIfEmpty(output.expr, context) }),
      status: SUCCESS,
    };
  const kept = stored(output, context);
  return { before: [...body, ...kept.body], value: toValue(kept.flow), status: testStatus(kept.found) };
}
