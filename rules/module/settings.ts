/** The settings of an interactive bash, which Nushell keeps in `$env.config`. */
import type { SimpleCommand } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { type Context, report, sourceOf } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { BLANK, comment } from "../../src/nu/build.js";
import { commandName } from "../project/guards.js";

type Counterparts = readonly (readonly [RegExp, string])[];

const HISTORY = "history is set up in $env.config.history";
const COMPLETION = "completion is set up with `extern` and in $env.config.completions";
const PROMPT = "the prompt is a closure in $env.PROMPT_COMMAND";

const VARIABLES: Counterparts = [
  [/^(PS1|PROMPT_DIRTRIM|GIT_PS1_\w+)$/, PROMPT],
  [/^PS0$/, "code that runs before a command goes in $env.config.hooks.pre_execution"],
  [/^PS2$/, "the continuation prompt is $env.PROMPT_MULTILINE_INDICATOR"],
  [/^PROMPT_COMMAND$/, "code that runs before the prompt goes in $env.config.hooks.pre_prompt"],
  [/^HIST(SIZE|FILESIZE|FILE|CONTROL|IGNORE|TIMEFORMAT)$/, HISTORY],
  [/^FIGNORE$/, COMPLETION],
];

const SHELL_OPTIONS: Counterparts = [
  [/^(hist\w+|cmdhist|lithist)$/, HISTORY],
  [/^(progcomp|hostcomplete|no_empty_cmd_completion|direxpand|dirspell)$/, COMPLETION],
  [/^(checkwinsize|autocd|expand_aliases|checkjobs)$/, "no setting is needed for it"],
  [/^cdspell$/, "names are corrected by $env.config.completions.algorithm = fuzzy"],
];

/** Matched against the command as it is written. */
const COMMANDS: Counterparts = [
  [/^(complete|compopt)\b/, COMPLETION],
  [/^(source|\.|eval)\s.*(completion|--bash\b)/s, COMPLETION],
  [/^bind\b/, "keys are bound in $env.config.keybindings"],
  [/^set [-+]o (vi|emacs)$/, "the editing style is $env.config.edit_mode"],
  [/^(history -\w|set [-+](H|o hist\w+)$)/, HISTORY],
  [/^(source|\.)\s.*(git-prompt|git-sh-prompt)/, PROMPT],
  [
    /^eval\s.*\b(starship|zoxide|direnv|atuin|oh-my-posh|mise|mcfly|carapace) (init|hook|activate|_carapace)\b/,
    "this tool has another setup, which its manual describes",
  ],
];

const RELOAD = /^(source|\.) \S*\/\.(bashrc|bash_profile|profile)\b/;

/** The counterpart of the first name, if all of them have one. */
function forAll(names: readonly (string | undefined)[], table: Counterparts): string | undefined {
  const found = names.map((name) => table.find(([pattern]) => pattern.test(name ?? ""))?.[1]);
  return found.includes(undefined) ? undefined : found[0];
}

function counterpartOf(node: SimpleCommand, context: Context): string | undefined {
  const name = commandName(node);
  const operands = node.words.slice(1).filter((word) => !literalText(word)?.startsWith("-"));
  if (node.words.length === 0)
    return forAll(
      node.assignments.map((each) => each.name),
      VARIABLES,
    );
  if (name === "export" || name === "unset")
    return forAll(
      operands.map((word) => word.assignment?.name ?? literalText(word)),
      VARIABLES,
    );
  if (context.unit.variant && RELOAD.test(sourceOf(context, node)))
    return "`exec nu` loads the configuration again";
  if (name === "shopt")
    return /^shopt -[su] /.test(sourceOf(context, node))
      ? forAll(operands.map(literalText), SHELL_OPTIONS)
      : undefined;
  return forAll([sourceOf(context, node)], COMMANDS);
}

export const shellSettingRule: CommandRule<SimpleCommand> = {
  id: "module/shell-setting",
  summary: "Prompt, completion, key and history settings become a comment that names Nushell's counterpart",
  explanation:
    "They configure bash's line editor, which Nushell does not use. Its own settings are in `$env.config`, and `config nu --doc` describes each of them.",
  kinds: ["simple"],
  translate(node, context) {
    if (!context.program.options.module) decline("");
    const isTrap = commandName(node) === "trap" && !context.shell.parent;
    const counterpart = isTrap
      ? "a module cannot set a trap for the shell; see $env.config.hooks"
      : counterpartOf(node, context);
    if (counterpart === undefined) decline("");
    const code = sourceOf(context, node);
    const completer = /^complete\b.*\s-F\s+(\S+)/.exec(code)?.[1];
    if (completer !== undefined) context.unit.facts.add("completers", completer);
    report(context, isTrap ? "warning" : "note", `this is left out: in Nushell, ${counterpart}`);
    return succeeds([
      ...[...code.split("\n"), `In Nushell, ${counterpart}.`].map((line) => comment(` ${line}`)),
      BLANK,
    ]);
  },
};
