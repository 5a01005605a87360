/** Writes nushell/bash2nu-completions.nu from the definitions of the commands, for `npm run generate`. */
import type { Command, Option } from "commander";
import type { Expr } from "../nu/ast.js";
import { bool, declare, list, record, str } from "../nu/build.js";
import { print } from "../nu/print.js";

const HEADING =
  "# Completions for the bash2nu program. `npm run generate` writes this file from its options.\n";

/** One `extern` serves all commands, because an `extern "bash2nu explain"` would hide the plugin's command. */
const COMPLETER = `
    let word = $spans | last
    let earlier = $spans | skip | drop
    let named = $commands | where value == $earlier.0?
    let command = $named.0? | default $commands.0
    let option = $command.options | where takes_value | where value == ($earlier | last) | get 0?

    let offers = if "--" in $earlier {
        []
    } else if $option != null {
        $option.choices | wrap value
    } else if $word starts-with "-" {
        $command.options | select value description
    } else if ($earlier | is-empty) or $earlier == [help] {
        $commands | select value description
    } else if ($command.value == explain and "/" in $word) or $command.value == rules {
        $rules | wrap value
    } else {
        []
    }

    # Null asks for Nushell's own completion of file names.
    $offers | where value starts-with $word | default --empty null
}

@complete "nu-complete bash2nu"
export extern bash2nu []
`;

function optionsOf(command: Command, inherited: readonly Option[]): Expr[] {
  return [...command.createHelp().visibleOptions(command), ...inherited].flatMap(
    ({ long, short, description, required, argChoices = [] }) =>
      [long, short].flatMap((flag) =>
        flag === undefined
          ? []
          : record([
              ["value", str(flag)],
              ["description", str(description)],
              ["takes_value", bool(required)],
              ["choices", list(argChoices.map(str))],
            ]),
      ),
  );
}

/** The first of the program's commands must be its default. */
export function completionsFor(program: Command, ruleIds: readonly string[]): string {
  const commands = program
    .createHelp()
    .visibleCommands(program)
    .map((command, index) =>
      record([
        ["value", str(command.name())],
        ["description", str(command.description())],
        ["options", list(optionsOf(command, index === 0 ? program.options : []))],
      ]),
    );
  const tables = [
    declare("const", "commands", list(commands)),
    declare("const", "rules", list(ruleIds.toSorted().map(str))),
  ];
  const indented = print(tables, 140).code.replace(/^(?=.)/gm, "    ");
  return `${HEADING}\ndef "nu-complete bash2nu" [spans: list<string>] {\n${indented}${COMPLETER}`;
}
