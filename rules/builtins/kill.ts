/** `kill`, `jobs` and `disown` */
import { Declined } from "../../src/declined.js";
import { type Argument, asItems, isSingle, knownText } from "../../src/engine/argument.js";
import { warn } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { codeStatus, succeeds, SUCCESS, testStatus } from "../../src/engine/result.js";
import { stderrOf } from "../../src/engine/streams.js";
import { asText } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { may, May } from "../../src/model/traits.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { literalText } from "../../src/syntax/bash/words.js";

/** The signals whose numbers are the same on every system. */
const SIGNALS: Readonly<Record<string, number>> = {
  HUP: 1,
  INT: 2,
  QUIT: 3,
  ABRT: 6,
  KILL: 9,
  ALRM: 14,
  TERM: 15,
};

function signalIn(args: readonly Argument[]): { signal: number | undefined; targets: readonly Argument[] } {
  const first = knownText(args[0]);
  if (!first?.startsWith("-")) return { signal: 15, targets: args };
  const isSeparate = first === "-s" || first === "-n";
  const name = (isSeparate ? knownText(args[1]) : first.slice(1))?.toUpperCase().replace(/^SIG/, "") ?? "";
  return {
    signal: /^\d+$/.test(name) ? Number(name) : SIGNALS[name],
    targets: args.slice(isSeparate ? 2 : 1),
  };
}

export const killRule: BuiltinRule = {
  id: "builtin/kill",
  summary: "`kill` becomes Nushell's `kill`, or `job kill` for `$!`",
  explanation:
    "Nushell's `kill` takes process ids as ints, and a signal as a number. `$!` is the number of a Nushell job, so such a job is ended with `job kill`, which sends no signal.",
  commands: ["kill"],
  translate({ words }, context) {
    const { signal, targets } = signalIn(expandWords(words, context));
    if (signal === undefined || targets.some((target) => /^[%-]/.test(knownText(target) ?? "")))
      return new Declined("its signal or target is not translated");
    const [only] = targets;
    const ids = nu`[${targets.map((target) => (isSingle(target) && target.type === "int" ? target.expr : asItems([target])))}] | into int`;
    const raises = { messages: stderrOf(context) };
    if (!targets.some((target) => may(target, May.beJob))) {
      if (only && targets.length === 1 && isSingle(only))
        return { body: [nu`kill --signal ${signal} (${asText(only)} | into int)`], raises, status: SUCCESS };
      return { body: [], raises, status: codeStatus(nu`signal-all ${signal} (${ids})`) };
    }

    if (signal === 0) return { body: [], status: testStatus(nu`${ids} | all {|id| $id in (job list).id }`) };
    if (signal !== 15)
      warn(
        context,
        "a job gets no signal: it is ended at once, and its status is 143; clean up after the `kill`, and not in the job",
      );

    return { body: nuBlock`for id in ${ids} { job kill $id }`, raises, status: SUCCESS };
  },
};

export const jobsRule: BuiltinRule = {
  id: "builtin/jobs",
  summary: "`disown` is dropped, and so is `jobs` in a script that starts none",
  explanation: "A Nushell job cannot be detached from its script, and is listed by `job list`.",
  commands: ["jobs", "disown"],
  translate: ({ name, words }, context) =>
    name === "jobs" && (context.program.plan.startsJobs || words.some((word) => literalText(word) === "-x"))
      ? new Declined("jobs are not numbered as in bash")
      : succeeds(),
};
