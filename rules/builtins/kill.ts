/** `kill`, `jobs` and `disown` */
import { Declined } from "../../src/declined.js";
import { type Argument, asItems, isSingle, knownText } from "../../src/engine/argument.js";
import { type Context, warn } from "../../src/engine/context.js";
import { linesFlow } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { codeStatus, succeeds, SUCCESS } from "../../src/engine/result.js";
import { stderrOf } from "../../src/engine/streams.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { asText } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { walk } from "../../src/syntax/bash/walk.js";
import { commandName } from "../../src/syntax/bash/words.js";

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

function hasThreadJob({ fragment, scope, program }: Context): boolean {
  let found = false;
  walk(fragment.body, {
    list: ({ items }) =>
      !(found ||= items.some(
        ({ background, command }) =>
          background &&
          (command.kind !== "simple" ||
            program.outline.functions.has(commandName(command) ?? "") ||
            scope.sites.get(command)?.isExternal === false),
      )),
  });
  return found;
}

export const killRule: BuiltinRule = {
  id: "builtin/kill",
  summary: "`kill` becomes Nushell's `kill`, or `signal-jobs` in a script with jobs",
  explanation:
    "Nushell's `kill` takes process ids as ints, and a signal as a number. A job that is one program gets the signal too. Any other job is a thread, and is ended with `job kill`.",
  commands: ["kill"],
  translate({ words }, context) {
    const { signal, targets } = signalIn(expandWords(words, context));
    if (signal === undefined || targets.some((target) => /^[%-]/.test(knownText(target) ?? "")))
      return new Declined("its signal or target is not translated");
    const [only] = targets;
    const ids = nu`[${targets.map((target) => (isSingle(target) && target.type === "int" ? target.expr : asItems([target])))}] | into int`;
    const raises = { messages: stderrOf(context) };
    const { plan } = context.program;
    if (!plan.startsJobs || !plan.has("readsJob")) {
      if (only && targets.length === 1 && isSingle(only))
        return { body: [nu`kill --signal ${signal} (${asText(only)} | into int)`], raises, status: SUCCESS };
      if (context.want === "ignore" && isIdiomatic(context))
        return {
          body: nuBlock`for pid in (${ids}) { kill --signal ${signal} $pid }`,
          raises,
          status: SUCCESS,
        };
      return { body: [], raises, status: codeStatus(nu`signal-all ${signal} (${ids})`) };
    }

    if (signal !== 0 && signal !== 15 && hasThreadJob(context))
      warn(
        context,
        "a job that is more than one program gets no signal: it is ended at once, and its status is 143; clean up after the `kill`, and not in the job",
      );
    return { body: [], raises, status: codeStatus(nu`signal-jobs ${signal} (${ids})`) };
  },
};

export const jobsRule: BuiltinRule = {
  id: "builtin/jobs",
  summary: "`jobs -p` lists the numbers of the jobs, and `disown` is dropped",
  explanation:
    "`job list` has the jobs that are running. The `started-jobs` helper also keeps those that have ended and not been waited for. A Nushell job cannot be detached from its script.",
  commands: ["jobs", "disown"],
  translate({ name, words }, context) {
    if (name === "disown") return succeeds();
    const options = parseOptions(expandWords(words, context), { ids: "-p", running: "-r", long: "-l" });
    if (options instanceof Declined) return options;
    if (options.operands.length > 0) return new Declined("jobs are not numbered as in bash");
    if (!context.program.plan.startsJobs) return succeeds();
    const isCounted = /^\s*\|\s*wc -l/.test(
      context.fragment.text.slice(context.range.end, context.range.end + 20),
    );
    if (!options.has("ids") && !isCounted)
      warn(context, "only the number of each job is listed; use `jobs -p`");
    const wanted = options.has("running") || isCounted ? nu`where running` : nu`where not $it.awaited`;
    return {
      body: [],
      output: linesFlow(nu`started-jobs {} | ${wanted} | get number | into string`),
      status: SUCCESS,
    };
  },
};
