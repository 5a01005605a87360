/** The commands whose Nushell namesakes differ in ways that lose data, so that by default the programs stay. */
import type { Rule } from "../../src/engine/rule.js";

const rm: Rule = {
  id: "files/rm",
  summary: "`rm` stays the program, `^rm`.",
  explanation:
    "Nushell's `rm` drops control characters from a name, removes an empty folder without `--recursive`, stops " +
    "at the first failure, and may use the trash. For `rm -f` with wildcards, `rm-glob` lets `find` pass the " +
    "names on, because Nushell cannot hold a name that is not UTF-8.",
};

const cp: Rule = {
  id: "files/cp",
  summary: "`cp` stays the program, `^cp`.",
  explanation:
    "Nushell's `cp` only prints most failures, so a script would go on without its copy. It also reads a " +
    "final `/` in its own way.",
};

const mv: Rule = {
  id: "files/mv",
  summary: "`mv` stays the program, `^mv`.",
  explanation:
    "Nushell's `mv` takes `backup/.` for a new file, lets one source overwrite another of the same name, and " +
    "only prints some failures.",
};

/** By the name of the program. */
export const keptRules: ReadonlyMap<string, Rule> = new Map(Object.entries({ rm, cp, mv }));
