/** Picks the corpus case that shows each rule best. It translates the whole corpus, so it runs ahead of time. */
import { relative, sep } from "node:path";
import { rulesUsed, type TracedTranslation } from "../library/translate.js";
import { bundledCorpus, loadCorpus } from "../verify/corpus/load.js";
import { translateCase } from "../verify/corpus/run-case.js";
import { type Example, type ExampleIndex, exampleOf } from "./catalogue.js";

/** What each flaw costs, in characters of an example's length. */
const penalty = { helper: 60, otherRule: 40, diagnostic: 400, unseen: 300, noResult: 300 };

function costOf(id: string, example: Example, translation: TracedTranslation): number {
  const { bash, nushell, details, helpers } = example;
  return [
    [bash, nushell, ...details.flatMap(({ label, text }) => [label, text])].join("").length,
    penalty.helper * helpers.length,
    penalty.otherRule * rulesUsed(translation).size,
    penalty.diagnostic * translation.diagnostics.filter(({ rule }) => rule !== id).length,
    translation.trace.some(({ rule }) => rule === id) ? 0 : penalty.unseen,
    details.some(({ label }) => /^(Output|Result|Calls)/.test(label)) ? 0 : penalty.noResult,
  ].reduce((sum, cost) => sum + cost);
}

/** A rule that no recorded case uses gets no entry. */
export async function chooseExamples(): Promise<ExampleIndex> {
  const best = new Map<string, { cost: number; file: string; question: string }>();
  for (const subject of loadCorpus([bundledCorpus()]).flatMap(({ cases }) => cases)) {
    const example = exampleOf(subject, relative(bundledCorpus(), subject.file).replaceAll(sep, "/"));
    if (!example) continue;
    const translation = await translateCase(subject);
    for (const id of rulesUsed(translation)) {
      const cost = costOf(id, example, translation);
      if (cost < (best.get(id)?.cost ?? Infinity)) best.set(id, { ...example, cost });
    }
  }
  const sorted = [...best].sort(([one], [other]) => (one < other ? -1 : 1));
  return Object.fromEntries(sorted.map(([id, { file, question }]) => [id, { file, question }]));
}
