// Decides which script each statement of the bundle goes to.

export const CORE = "core";

function isOurs({ file }) {
  return /^(src|rules)\//.test(file);
}

/** A function goes with the library that it uses, or else its folder: `src/nu/print/quote.ts` gives `src-nu-print`. */
function partOf({ file, needs }) {
  const [library] = [...needs].flatMap((each) => /.*node_modules\/([\w-]+)/.exec(each.file)?.[1] ?? []);
  return library ?? file.split("/").slice(0, -1).slice(0, 3).join("-");
}

/** Gives each statement `needs`, the statements that it cannot run without. */
function connect(statements) {
  const declaring = new Map(statements.flatMap((each) => each.names.map((name) => [name, each])));
  const changing = new Set(statements.flatMap(({ assigns }) => [...assigns]));
  for (const statement of statements) statement.needs = new Set();
  for (const statement of statements) {
    for (const name of statement.uses) {
      const other = declaring.get(name);
      if (!other || other === statement) continue;
      statement.needs.add(other);
      // A part gets copies of the core's variables, so one that changes keeps all its users with it.
      const sharesState = changing.has(name);
      const completes = statement.names.length === 0 && other.file === statement.file;
      if (sharesState || completes) other.needs.add(statement);
      if (sharesState) statement.hasState = true;
    }
  }
}

/** A statement goes to the one script that needs it, or to the core if several do. */
function claim(statement, script) {
  if (statement.isDeferred || statement.script === script || statement.script === CORE) return;
  statement.script = statement.script ? CORE : script;
  for (const needed of statement.needs) claim(needed, statement.script);
}

/**
 * Sets each statement's `script`. A function of ours that is not among those that `ran` is deferred to a
 * part. Every constant was made in that run, so loading a script calls no deferred function.
 */
export function place(statements, ran) {
  connect(statements);
  const deferred = statements.filter(
    (each) => each.bodyAt && isOurs(each) && !each.hasState && !ran.has(each.names[0]),
  );
  for (const each of deferred) Object.assign(each, { isDeferred: true, script: partOf(each) });
  for (const { needs, script } of deferred) for (const needed of needs) claim(needed, script);
  for (const each of statements) if (each.names.length === 0 && isOurs(each)) claim(each, CORE);
}
