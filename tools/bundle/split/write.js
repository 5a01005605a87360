// Writes the core and its parts, once each statement has its place.
import { CORE } from "./place.js";

function textOf(statements) {
  return statements.map(({ text }) => text).join("\n");
}

/**
 * A part is a function from what it needs of the core to its `entries`, the functions that other scripts call. For
 * each of those the core has a stub of the same name, which loads the part. The part calls the stub too, so that
 * the name has one value everywhere.
 */
function writePart(name, own, entries) {
  const needs = new Set(own.flatMap((statement) => [...statement.needs]));
  const taken = [...needs].filter((each) => each.script !== name || entries.includes(each));
  const names = taken.flatMap((each) => each.names).join();
  const loaded = `$${name.replace(/\W/g, "_")}`;
  const stubs = entries.map(
    (entry, index) =>
      `function ${entry.names[0]}(...args) { return (${loaded} ?? load${loaded}())[${index}](...args); }`,
  );
  return {
    text: `function (host, require, ${names}) { "use strict";
      ${textOf(own.filter((each) => !entries.includes(each)))}
      return [${entries.map(({ text }) => text).join()}];
    }`,
    inCore: `var ${loaded};
      function load${loaded}() { return (${loaded} = host.loadPart("${name}")(host, require, ${names})); }
      ${stubs.join("\n")}`,
  };
}

/** The core's statements, and each part's function by its name. */
export function writeScripts(statements) {
  const placed = statements.filter(({ script }) => script);
  const entries = new Set(
    placed.flatMap(({ needs, script }) =>
      [...needs].filter((each) => each.isDeferred && each.script !== script),
    ),
  );
  const core = [];
  const parts = new Map();
  for (const name of new Set([...entries].map(({ script }) => script))) {
    const own = placed.filter(({ script }) => script === name);
    const { text, inCore } = writePart(
      name,
      own,
      own.filter((each) => entries.has(each)),
    );
    parts.set(name, text);
    core.push(inCore);
  }
  return { core: [...core, textOf(placed.filter(({ script }) => script === CORE))].join("\n"), parts };
}
