/** Ideas about variables and the environment. */
import { isCall } from "../../engine/calls.js";
import type { Expr } from "../../nu/ast.js";
import type { Evidence } from "../evidence.js";
import { WHOLE_SCRIPT } from "../statements.js";
import { codeOf, type Idea, type Sighting, sightingAt, simpleCommands } from "./lesson.js";

/** The first place that gives each of the script's variables a value, or else that reads it. */
function variablesOf({ bash }: Evidence): Map<string, Sighting> {
  const mentions = [
    ...bash.assignment,
    ...bash.arithmetic.filter((node) => node.kind === "variable"),
    ...bash.part.filter((node) => node.kind === "parameter"),
  ];
  return new Map(mentions.toReversed().map((node) => [node.name, sightingAt(node, node.name)]));
}

/** The script's own variables that are declared with a keyword. A `let` that copies a `mut` is left out. */
function declaredWith(keyword: string, evidence: Evidence): Sighting[] {
  const variables = variablesOf(evidence);
  const declarations = evidence.nushell.flatMap(({ node, origin }) =>
    node.kind === "declare" && variables.has(node.name) ? { node, origin } : [],
  );
  const mutable = new Set(declarations.flatMap(({ node }) => (node.keyword === "mut" ? node.name : [])));
  return declarations
    .filter(({ node }) => node.keyword === keyword && (keyword === "mut" || !mutable.has(node.name)))
    .flatMap(({ node, origin }) => {
      const isPlaced = evidence.statements.behind(origin) !== WHOLE_SCRIPT;
      const place = isPlaced ? { origin, name: node.name } : variables.get(node.name);
      return place ? { ...place, nushell: codeOf(node) } : [];
    });
}

/** The keys after `$env` in the target of an assignment. */
function environmentPath(target: Expr): string[] {
  const isField =
    target.kind === "member" && target.target.kind === "variable" && target.target.name === "env";
  return isField ? target.path.map(({ key }) => String(key)) : [];
}

/** Assignments of the script's variables to a field of `$env`, or of a record in it. */
function storedUnder(prefix: readonly string[], evidence: Evidence): Sighting[] {
  const variables = variablesOf(evidence);
  return evidence.nushell.flatMap(({ node, origin }) => {
    const path = node.kind === "assign" ? environmentPath(node.target) : [];
    const name = prefix.every((key, index) => path[index] === key) ? path[prefix.length] : undefined;
    return name !== undefined && variables.has(name) ? { origin, name, nushell: codeOf(node) } : [];
  });
}

export const immutableVariables: Idea = {
  id: "idea/immutable-variables",
  lessons: [
    {
      title: "A `let` cannot be assigned again",
      rule: "variable/assign",
      brief: ({ names }) => `Nothing assigns to ${names} again, so an immutable \`let\` will do.`,
      find: (evidence) => declaredWith("let", evidence),
      teach: ({ names, name }) =>
        `The translation declares ${names} with \`let\`. If you add a line that assigns to ${name}, Nushell refuses the whole script: make it \`mut\`, or declare it afresh with a second \`let\`.`,
    },
    {
      title: "A `const` is fixed before the script runs",
      rule: "variable/assign",
      brief: ({ names }) =>
        `The script never changes ${names}, and the value is known ahead, so the keyword is \`const\`.`,
      find: (evidence) => declaredWith("const", evidence),
      teach: ({ names }) =>
        `The script never changes ${names}, and the value is known ahead, so the keyword is \`const\`. To take a value from a command instead, change that to \`let\`.`,
    },
    {
      title: "Only a `mut` can change",
      rule: "variable/assign",
      brief: ({ names }) => `The script changes ${names}, which needs \`mut\`.`,
      find: (evidence) => declaredWith("mut", evidence),
      teach: ({ names, name }) =>
        `The script changes ${names}, which needs \`mut\`. A \`for\`, \`while\` or \`if\` can assign to ${name}, but a \`def\` or a closure, such as that of \`each\`, cannot even read it.`,
    },
    {
      title: "A `def` cannot change a variable outside it",
      rule: "variable/assign",
      brief: ({ names }) =>
        `A \`def\` or a closure cannot change a variable outside it, so \`$env.vars\` holds ${names}.`,
      find: (evidence) => storedUnder(["vars"], evidence),
      teach: ({ names }) =>
        `Only the environment can carry a change out of a \`def\` or a closure, so the record \`$env.vars\` holds ${names}. In new code, return the new value and let the caller keep it.`,
    },
  ],
};

export const scopedEnvironment: Idea = {
  id: "idea/scoped-environment",
  lessons: [
    {
      title: "The environment is a record",
      rule: "builtin/declare",
      brief: ({ names }) => `Programs inherit the record \`$env\`, which here holds ${names}.`,
      find: (evidence) => storedUnder([], evidence),
      teach: ({ names, nushell }) =>
        `Programs inherit what is in \`$env\`, which here holds ${names}. The environment is scoped: inside a closure or a plain \`def\`, ${nushell} would last only to the closing brace.`,
    },
    {
      title: "Changes leave a `def` only with `--env`",
      rule: "function/define",
      brief: ({ names }) =>
        `\`--env\` on ${names} hands changes to the environment and the folder back to the caller.`,
      find: ({ nushell }) =>
        nushell.flatMap(({ node, origin }) =>
          node.kind === "def" && node.env && origin.rule === "function/define"
            ? { origin, name: node.name }
            : [],
        ),
      teach: ({ names, name }) =>
        `A bash function shares the environment and the folder with its caller, and a \`def\` gets a copy. \`--env\` on ${names} hands the changes back; without it, what ${name} sets would be undone when it returns.`,
    },
    {
      title: "A block keeps its changes to itself",
      rule: "syntax/subshell",
      brief: () => "A closure undoes its changes to the folder and `$env` when it ends, as a subshell does.",
      find: ({ nushell }) =>
        nushell.filter(
          ({ node, origin }) => isCall(node, "do", "subshell") && origin.rule === "syntax/subshell",
        ),
      teach: ({ bash }) =>
        `Bash starts a process for ${bash}, so that its changes are lost. A Nushell closure does that by itself: after the closing brace, the folder and \`$env\` are as they were.`,
    },
    {
      title: "A variable for one command",
      brief: () => "`with-env` changes the environment for one closure alone.",
      find: (evidence) =>
        evidence.nushell.flatMap(({ node, origin }) => {
          const [settings] = node.kind === "call" && node.name === "with-env" ? node.args : [];
          return settings ? { origin, nushell: `with-env ${codeOf(settings)}` } : [];
        }),
      teach: ({ bash, nushell }) =>
        `In ${bash} the setting holds for that command alone. ${nushell} likewise changes the environment for one closure, and restores it afterwards.`,
    },
    {
      title: "The folder is part of the environment",
      rule: "builtin/cd",
      brief: () =>
        "The folder is part of `$env`, so a `cd` lasts only to the end of its closure or plain `def`.",
      find: (evidence) =>
        simpleCommands(evidence).flatMap(({ node, name }) => (name === "cd" ? sightingAt(node) : [])),
      teach: ({ bash }) =>
        `${bash} changes \`$env.PWD\`, which is scoped like the rest of the environment. Move it into a closure or a \`def\` without \`--env\`, and the script is back in the old folder when that ends.`,
    },
  ],
};
