/** `trap` for EXIT and ERR. */
import { Declined } from "../declined.js";
import { memoize } from "../memoize.js";
import type { Fragment } from "../model/outline.js";
import type { Sources } from "../model/sources.js";
import type { Field } from "../model/text.js";
import { assignSplices, piecesOf, spliced } from "./code.js";
import { includeCode } from "./lists.js";
import { here, nested, type Place, setOption, setSetting } from "./place.js";
import type { Handler } from "./site.js";
import { keepStatus, markLastCommand } from "./status.js";

/** The place of a handler, which runs later than it is written. */
function later(place: Place): Place {
  return { ...place, deferred: place.loops.length > 0 ? "repeatedly" : "once" };
}

function followHandler(fragment: Fragment, place: Place, key: string): Handler {
  const status = place.site.memory.child(key);
  const inner: Place = { ...nested(place), loops: [], returns: undefined };
  markLastCommand(inner, status);
  keepStatus(inner, status);
  return {
    ...includeCode(fragment, fragment.body, inner, status).inclusion,
    readsStatus: status.statusRead !== "no",
  };
}

const speakingAtExit = new WeakSet<Sources>();

/** Whether some exit trap of the script prints. */
export function speaksAtExit(sources: Sources): boolean {
  return speakingAtExit.has(sources);
}

function trapExit(fragment: Fragment | undefined, place: Place): void {
  const { run, shell, site, script } = place;
  const { features } = script.declarations;
  shell.traps++;
  shell.hasDynamicTrap ||= !fragment || !place.outermost || shell.traps > 1;
  run.isEnclosed = true;
  if (!fragment) return;
  const earlier = run.calls.length;
  [site.exitTrap] = run.state.branch(() => {
    if (!shell.parent && features.has("endsUnderErrexit")) setOption(place, "errexit", true);
    return followHandler(fragment, later(place), "exit");
  });
  const prints = [...site.exitTrap.scope.sites.values()].some(({ printed }) => printed !== undefined);
  if (
    prints ||
    run.calls.slice(earlier).some(({ callee: { summary } }) => summary.writesOutput || summary.writesErrors)
  )
    speakingAtExit.add(script.sources);
  if (site.exitTrap.readsStatus) features.add("readsExitStatus");
}

function trapInterrupt(fragment: Fragment | undefined, place: Place): void {
  const { run, site, shell, script } = place;
  shell.changesProcess = true;
  if (!fragment) return void (site.interruptTrap = "reset");
  script.declarations.features.add("trapsInterrupt");
  const [handler, changes] = run.state.branch(() => followHandler(fragment, later(place), "interrupt"));
  site.interruptTrap = { ...handler, goesOn: changes !== undefined };
}

/** A handler that is the exit trap too runs once, as that. A module's would stay in the user's shell. */
function catchesInterrupt(
  given: Field | undefined,
  signals: readonly string[],
  { script, shell }: Place,
): boolean {
  if (!signals.includes("INT") || script.sources.options.module || shell.parent) return false;
  return given
    ? !signals.includes("EXIT") && given.known !== ""
    : script.declarations.features.has("trapsInterrupt");
}

export function followTrap(given: Field | undefined, signals: readonly string[], place: Place): void {
  const { site } = place;
  const interrupts = catchesInterrupt(given, signals, place);
  if (!signals.includes("EXIT") && !signals.includes("ERR") && !interrupts) return;
  const action = given?.known === "" ? undefined : given;
  const pieces = action ? piecesOf([action]).map((piece) => ({ ...piece })) : [];
  const code =
    action &&
    (action.count === "one" ? spliced(pieces, place) : new Declined("its handler could be several words"));
  if (code instanceof Declined) return void (site.declined ??= code);
  if (code) {
    assignSplices(code, pieces, place);
    site.code = { holes: code.splices.length, evaluation: code };
  }
  if (signals.includes("ERR")) {
    place.script.declarations.features.add("setsErrorTrap");
    // Which handler is in force may have to be kept in `$env`.
    place.shell.changesProcess ||= !place.certain;
    setSetting(place, "error-trap", code ? `:${code.fragment.text}` : "off");
  }
  if (interrupts) trapInterrupt(code?.fragment, place);
  if (signals.includes("EXIT")) trapExit(code?.fragment.body.items.length ? code.fragment : undefined, place);
}

export function hasErrorTrap({ script, deferred, run, shell, site: { before } }: Place): boolean {
  if (!script.declarations.features.has("setsErrorTrap") || deferred) return false;
  const isInherited =
    (!run.unit.variant && !shell.parent) ||
    before.isCertainlyOn("errtrace") ||
    before.own("-error-trap").assigned === "yes";
  return isInherited && before.setting("error-trap", "off").some((value) => value !== "off");
}

const handlersOf = memoize<Sources, string[]>(() => []);

/** The number that stands for an ERR handler at run time. It is 0 for none. */
export function errorTrapNumber(code: string | undefined, sources: Sources): number {
  if (code === undefined) return 0;
  const known = handlersOf(sources);
  return known.indexOf(code) + 1 || known.push(code);
}

/** Follows the ERR trap after a command that may fail. */
export function followErrorTrap(place: Place): void {
  const { site, run, script } = place;
  const values = here(place).setting("error-trap", "off");
  const handlers = values.flatMap((value) => {
    const fragment = value.startsWith(":")
      ? script.sources.fragmentOf(value.slice(1), place.range)
      : undefined;
    if (!fragment || fragment instanceof Declined) return [];
    const number = errorTrapNumber(fragment.text, script.sources);
    const follow = (): Handler => followHandler(fragment, { ...place, checked: false }, `error ${number}`);
    return [
      { ...(site.errexit === "off" ? run.state.perhaps(follow) : run.state.branch(follow)[0]), number },
    ];
  });
  if (handlers.length > 0) site.errorTrap = { handlers, isCertain: values.length === 1 };
}
