/**
 * Finds the assumptions behind a difference. It writes `# bash2nu: exact` into the script, translates and runs it
 * again, and bisects, so the advice that it gives has been tried.
 */
import { eachPlace } from "../../library/places.js";
import { type TracedTranslation, translateTraced } from "../../library/translate.js";
import { isAssumptionRule } from "../../model/assumptions.js";
import type { ScriptOptions } from "../../model/sources.js";
import { withParser } from "../../syntax/bash/parse.js";
import type { Diagnostic } from "../../types.js";
import { minimise } from "./minimise.js";
import { holds, offsetAfter, type Site, sitesIn, withDirectives } from "./sites.js";

export interface Cause {
  /** The command that needs the directive. */
  readonly site: Site;
  /** The first place there of each assumption that may be the broken one. */
  readonly assumptions: readonly Diagnostic[];
}

export interface Blame {
  /** Together, their directives make the runs agree. */
  readonly causes: readonly Cause[];
  /** Where there are none: whether the runs agree without the idiomatic style. */
  readonly agreesWhenExact?: boolean;
}

export interface Inquiry {
  readonly translation: TracedTranslation;
  readonly options: ScriptOptions;
  /** How long the bisection may go on. */
  readonly seconds: number;
  /** Runs Nushell code, and compares that with bash. */
  agrees(code: string): Promise<boolean>;
}

export function assumptionsOf({ diagnostics }: TracedTranslation): Diagnostic[] {
  return eachPlace(diagnostics).filter(({ rule }) => isAssumptionRule(rule));
}

class Search {
  private readonly verdicts: Map<string, boolean>;
  private readonly deadline: number;

  constructor(private readonly inquiry: Inquiry) {
    this.verdicts = new Map([[inquiry.translation.code, false]]);
    this.deadline = performance.now() + inquiry.seconds * 1000;
  }

  readonly isLate = (): boolean => performance.now() > this.deadline;

  readonly mends = async (exact: readonly Site[]): Promise<boolean> =>
    this.agrees(await this.translate(exact));

  translate(exact: readonly Site[], changes: ScriptOptions = {}): Promise<TracedTranslation> {
    const { translation, options } = this.inquiry;
    const edited = (text: string, path?: string): string =>
      withDirectives(
        text,
        exact.filter(({ file }) => file === path),
      );
    const libraries = new Map([...translation.libraries].map(([path, text]) => [path, edited(text, path)]));
    const readFile = (path: string): string | undefined => libraries.get(path);
    return translateTraced(edited(translation.source), { ...options, ...changes, readFile });
  }

  async agrees({ code, invalid }: TracedTranslation): Promise<boolean> {
    const verdict = this.verdicts.get(code) ?? (!invalid && (await this.inquiry.agrees(code)));
    this.verdicts.set(code, verdict);
    return verdict;
  }
}

/** A command may rest on several assumptions, so each is withheld by itself while the other commands are exact. */
async function narrow(
  made: readonly Diagnostic[],
  others: readonly Site[],
  search: Search,
): Promise<Diagnostic[]> {
  const suspects = made.filter((each) => made.find(({ rule }) => rule === each.rule) === each);
  if (suspects.length < 2) return suspects;
  const { code } = await search.translate(others);
  const [guilty, untested]: [Diagnostic[], Diagnostic[]] = [[], []];
  for (const suspect of suspects) {
    if (search.isLate()) return suspects;
    const translation = await search.translate(others, { withheld: suspect.rule });
    // Some assumptions follow from the style alone, and are made all the same.
    const isStillMade = assumptionsOf(translation).some(
      ({ rule, file, span }) =>
        rule === suspect.rule && file === suspect.file && span.start.offset === offsetAfter(others, suspect),
    );
    if (await search.agrees(translation)) guilty.push(suspect);
    else if (isStillMade || translation.code === code) untested.push(suspect);
  }
  return [guilty, untested].find(({ length }) => length > 0) ?? suspects;
}

function sizeOf({ span: { start, end } }: Site): number {
  return end.offset - start.offset;
}

export async function findBlame(inquiry: Inquiry): Promise<Blame | undefined> {
  const { source, libraries } = inquiry.translation;
  const search = new Search(inquiry);
  // In a folder, the cause may lie in another script that this one runs.
  if (await search.mends([])) return undefined;
  const sites = await withParser((parser) => [
    ...sitesIn(source, undefined, parser),
    ...[...libraries].flatMap(([path, text]) => sitesIn(text, path, parser)),
  ]);
  // In a folder, the given translation has left the notes about its libraries to them.
  const assumed = assumptionsOf(await search.translate([]));
  const innermost = new Set(assumed.map((place) => sites.findLast((site) => holds(site, place))));
  // The style of a function or a loop can decide how the commands in it are translated.
  const rounds = [sites.filter((site) => innermost.has(site)), sites.filter(({ isTopLevel }) => isTopLevel)];
  for (const suspects of rounds) {
    if (!(await search.mends(suspects))) continue;
    // The bisection prefers early suspects, and a single command is a better answer than the loop around it.
    const found = await minimise(
      suspects.toSorted((one, other) => sizeOf(one) - sizeOf(other)),
      search.mends,
      search.isLate,
    );
    const needed = suspects.filter((site) => found.includes(site));
    const causes: Cause[] = [];
    for (const site of needed) {
      const made = assumed.filter((place) => holds(site, place));
      const others = needed.filter((other) => other !== site);
      causes.push({ site, assumptions: await narrow(made, others, search) });
    }
    return { causes };
  }
  return {
    causes: [],
    agreesWhenExact: await search.agrees(await search.translate([], { idiomatic: false })),
  };
}
