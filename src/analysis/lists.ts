/** Commands in sequence, and code that runs in place of a command. */
import type { Fragment } from "../model/outline.js";
import { Fails } from "../model/status.js";
import type { List } from "../syntax/bash/ast.js";
import { type Place, WANTS } from "./place.js";
import { type Inclusion, Scope } from "./site.js";
import { followJob } from "./subshells.js";

/** Code that runs itself again would otherwise never end. */
export const DEEPEST = 12;

/** Gives bits of `Fails`. `followLast` may follow the last command in a way of its own. */
export function followList({ items }: List, start: Place, followLast = start.interpreter.run): number {
  let place = start;
  let earlier: Place | undefined;
  let fails: number = Fails.never;
  for (const [index, { command, background }] of items.entries()) {
    const isLast = index === items.length - 1;
    const own = isLast ? place : (earlier ??= { ...place, demand: WANTS.ignore, isLast: false });
    if (background) followJob(command, own);
    fails = background ? Fails.never : (isLast ? followLast : place.interpreter.run)(command, own);
    const site = background ? undefined : place.scope.sites.get(command);
    if (site?.redirectsRest && site.redirected)
      [place, earlier] = [{ ...place, descriptors: site.redirected }, undefined];
  }
  return fails;
}

/** A function may have been called before the code that defines it was found. */
export function declareFunctions(fragment: Fragment, { script }: Place): void {
  for (const name of script.sources.outline.definedIn(fragment)) script.declarations.functions.add(name);
}

/** `key` tells several inclusions of one command apart. */
export function includeCode(
  fragment: Fragment,
  body: List,
  place: Place,
  key: unknown = fragment,
): { inclusion: Inclusion; fails: number } {
  const scope = new Scope(place.site.memory.child(key));
  if (fragment !== place.fragment) declareFunctions(fragment, place);
  const fails = followList(body, { ...place, scope, fragment, depth: place.depth + 1 });
  return { inclusion: { fragment, body, scope }, fails };
}
