/** The settings of an interactive bash, which Nushell keeps in `$env.config`. */
import type { SimpleCommand } from "../syntax/bash/ast.js";
import { commandName, literalText } from "../syntax/bash/words.js";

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

/** What Nushell has in place of the command, whose text is `source`, if it is such a setting. */
export function counterpartOf(node: SimpleCommand, source: string, inFunction: boolean): string | undefined {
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
  if (inFunction && RELOAD.test(source)) return "`exec nu` loads the configuration again";
  if (name === "shopt")
    return /^shopt -[su] /.test(source) ? forAll(operands.map(literalText), SHELL_OPTIONS) : undefined;
  return forAll([source], COMMANDS);
}
