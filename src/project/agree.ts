/**
 * Makes the scripts that source a library translate it alike. Each script is told what the others do with the
 * library's functions and variables, as if it had one more caller, until nothing changes.
 */
import { scheduleVariant } from "../../rules/functions/definition.js";
import { walkTopLevel } from "../../rules/project/library.js";
import { ELSEWHERE } from "../../rules/project/paths.js";
import type { Contribution, Facts } from "../analysis/facts.js";
import type { FactKey } from "../analysis/keys.js";
import type { Fragment } from "../analysis/outline.js";
import type { Variant } from "../engine/context.js";
import type { Program } from "../engine/program.js";

/** A script that sources libraries. */
export interface User {
  readonly program: Program;
  /** By their path in the project. */
  readonly libraries: ReadonlyMap<string, Fragment>;
  /** Variables that must live in `$env.vars`, because they cross the edge of a library. */
  readonly pinned: Set<string>;
}

/** What all users do with one library. */
interface Pool {
  readonly variants: Map<string, Variant>;
  /** For each key, its tags and what it is about: a variant, a function, a variable or the whole script. */
  readonly facts: Map<string, { readonly subject: string; readonly tags: Set<string> }>;
}

const IMPORTS = "other scripts";
const MOST_ROUNDS = 12;
/** These only make a variable's form more general. Others, such as `exported`, change what the script does. */
const ABOUT_VARIABLES = /^(shared|irregular|sites|type|nullable|numeric|inherits|unsets|shape):(\w+)$/;
/** Options such as `pipefail` differ in meaning, so a function that depends on one cannot serve both ways. */
const ABOUT_SETTINGS = /^given:.*:(-[^"]*|IFS)$/;
const ABOUT_SCRIPT = /^(exit-status-read|named:(args|arg\d|status|input|value|result|code))$/;

function variantsOf({ units }: Program, library: Fragment): Variant[] {
  return [...units.values()].flatMap(({ unit: { variant } }) =>
    variant?.definition.fragment === library ? [variant] : [],
  );
}

/** The globals that a library uses. */
function globalsOf(library: Fragment, inside: readonly Contribution[]): Set<string> {
  const names = new Set<string>();
  walkTopLevel(library.body, {
    assignment: ({ name }) => names.add(name),
    part: (part) => part.kind !== "parameter" || names.add(part.name),
  });
  for (const { key, tag } of inside) {
    if (/^(reads|peeks):/.test(key)) names.add(tag);
    if (key.startsWith("sites:")) names.add(key.slice("sites:".length));
  }
  return names;
}

/** The variant or function that a key such as `given:ID:name` is about. */
function functionIn(key: string, ids: ReadonlySet<string>): string | undefined {
  const rest = key.slice(key.indexOf(":") + 1);
  for (let end = rest.length; end > 0; end = rest.lastIndexOf(":", end - 1))
    if (ids.has(rest.slice(0, end))) return rest.slice(0, end);
  return undefined;
}

function contribute(pool: Pool, program: Program, library: Fragment, own: readonly Contribution[]): void {
  const variants = variantsOf(program, library);
  const ids = new Set(variants.flatMap(({ id, family }) => [id, family]));
  const globals = globalsOf(
    library,
    own.filter(({ part }) => ids.has(part)),
  );
  const earlier = new Set(pool.facts.keys());
  for (const variant of variants) pool.variants.set(variant.id, variant);
  for (const { part, key, tag } of own) {
    const name = ABOUT_VARIABLES.exec(key)?.[2];
    const isVariable =
      name !== undefined && globals.has(name) && program.solver.tags(`exported:${name}`).length === 0;
    const subject =
      isVariable || ABOUT_SCRIPT.test(key) ? "" : ids.has(part) ? undefined : functionIn(key, ids);
    if (subject === undefined || (ABOUT_SETTINGS.test(key) && earlier.has(key))) continue;
    const fact = pool.facts.get(key) ?? { subject, tags: new Set() };
    pool.facts.set(key, fact);
    fact.tags.add(key.startsWith("callers:") ? ELSEWHERE : tag);
  }
}

/** The pool's variants as this program has them. A function that it numbers differently is left out. */
function localVariants({ variants }: Pool, { outline }: Program): Variant[] {
  return [...variants.values()].flatMap((variant) => {
    const definition = outline.functions.get(variant.definition.node.name)?.[variant.definition.version];
    return definition?.node === variant.definition.node ? [{ ...variant, definition }] : [];
  });
}

function importsFrom(
  pool: Pool,
  variants: readonly Variant[],
  own: ReadonlyMap<string, ReadonlySet<string>>,
): [string, string][] {
  const subjects = new Set(["", ...variants.flatMap(({ id, family }) => [id, family])]);
  return [...pool.facts].flatMap(([key, { subject, tags }]) => {
    if (!subjects.has(subject) || (ABOUT_SETTINGS.test(key) && own.has(`callers:${subject}`))) return [];
    if (key.startsWith("shape:") && own.has(key.replace("shape", "sites"))) return [];
    const missing = [...tags].filter((tag) => !own.get(key)?.has(tag));
    return missing.map((tag): [string, string] => [key, key.startsWith("sites:") ? ELSEWHERE : tag]);
  });
}

function byKey(contributions: readonly Contribution[]): Map<string, Set<string>> {
  const tags = new Map<string, Set<string>>();
  for (const { key, tag } of contributions) tags.set(key, (tags.get(key) ?? new Set<string>()).add(tag));
  return tags;
}

const imported = new WeakMap<User, string>();

/** Whether the user learnt anything new. */
function inform(user: User, pools: readonly Pool[], own: readonly Contribution[]): boolean {
  const { program, pinned } = user;
  const ownTags = byKey(own);
  const variants = pools.map((pool) => localVariants(pool, program));
  const imports = [
    ...pools.flatMap((pool, index) => importsFrom(pool, variants[index] ?? [], ownTags)),
    ...[...pinned].flatMap((name) => [
      [`shared:${name}`, ""],
      [`irregular:${name}`, ""],
    ]),
  ];
  const summary = [...new Set(imports.map((fact) => fact.join("\0")))].sort().join("\n");
  if (summary === (imported.get(user) ?? "")) return false;
  imported.set(user, summary);
  for (const variant of variants.flat()) scheduleVariant(variant, program);
  program.solver.replace(IMPORTS, (facts: Facts) =>
    imports.forEach(([key, tag]) => facts.add(key as FactKey, tag)),
  );
  program.solver.solve();
  return true;
}

export function agree(users: readonly User[]): void {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const pools = new Map<string, Pool>();
    const visits = users.map((user) => {
      const own = user.program.solver.contributions().filter(({ part }) => part !== IMPORTS);
      const used = [...user.libraries].flatMap(([path, library]) => {
        if (!users.some((other) => other !== user && other.libraries.has(path))) return [];
        const pool = pools.get(path) ?? { variants: new Map(), facts: new Map() };
        pools.set(path, pool);
        contribute(pool, user.program, library, own);
        return [pool];
      });
      return () => inform(user, used, own);
    });
    if (!visits.map((visit) => visit()).includes(true)) return;
  }
}
