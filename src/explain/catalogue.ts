/** The rules, each with an example that the corpus executes. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { allRules } from "../../rules/index.js";
import { helpersDefinedIn } from "../engine/helpers.js";
import type { TranslateOptions } from "../types.js";
import { showBytes } from "../verify/bytes.js";
import type { Case, Recording } from "../verify/corpus/case.js";
import { bundledCorpus, loadCorpusFile } from "../verify/corpus/load.js";
import type { Changes, Scenario } from "../verify/scenario.js";
import { attempt } from "../user-error.js";
import { codeSpan, headline } from "./prose.js";

/** Where the example of each rule is, by the rule's id. `npm run generate` writes it. */
export type ExampleIndex = Readonly<Record<string, { readonly file: string; readonly question: string }>>;

/** An input or a result. `label` is prose with code spans. */
interface Detail {
  readonly label: string;
  readonly text: string;
}

export interface Example {
  readonly file: string;
  readonly question: string;
  readonly options: TranslateOptions;
  readonly bash: string;
  /** Without the definitions of its `helpers`. */
  readonly nushell: string;
  readonly helpers: readonly string[];
  readonly details: readonly Detail[];
}

export interface CatalogueEntry {
  readonly id: string;
  readonly summary: string;
  readonly explanation: string;
  readonly example: Example | null;
}

export const exampleIndexPath = (): string => join(bundledCorpus(), "examples.json");

function fileDetails(tree: Changes, label: string): Detail[] {
  return [...tree].flatMap(([path, entry]) =>
    entry.kind === "file" ? { label: `${label} ${codeSpan(path)}`, text: showBytes(entry.content) } : [],
  );
}

function detailsOf({ args, environment, stdin, files, stubs }: Scenario, { expected }: Recording): Detail[] {
  const settings = Object.entries(environment).map(([name, value]) => `${name}=${value}`);
  return [
    {
      label: "Arguments",
      text: args.map((text) => (/^[^\s"]+$/.test(text) ? text : JSON.stringify(text))).join(" "),
    },
    { label: "Environment", text: settings.join("\n") },
    { label: "Stdin", text: stdin ? showBytes(stdin) : "" },
    ...fileDetails(files, "File"),
    ...stubs.map(({ name, output }) => ({ label: `Stub ${codeSpan(name)}`, text: showBytes(output) })),
    { label: "Output", text: showBytes(expected.stdout) },
    ...fileDetails(expected.changes, "Result file"),
    { label: "Calls", text: expected.calls.map(({ text }) => text).join("\n") },
    { label: "Status", text: expected.status === 0 ? "" : String(expected.status) },
  ].filter(({ text }) => text !== "");
}

/** Null for a case that has not been recorded. */
export function exampleOf(
  { question, bash, options, scenario, recording }: Case,
  file: string,
): Example | null {
  const code = recording?.translation;
  if (!recording || code === undefined) return null;
  const helpers = [...helpersDefinedIn(code)];
  const nushell = helpers.reduce((rest, [, source]) => rest.replace(source, ""), code).replace(/\n+$/, "\n");
  const { idiomatic, structured, module, keep } = options;
  return {
    file,
    question,
    options: { idiomatic, structured, module, keep },
    bash,
    nushell,
    helpers: helpers.map(([name]) => name),
    details: detailsOf(scenario, recording),
  };
}

function bundledIndex(): ExampleIndex {
  const path = exampleIndexPath();
  return attempt(`read ${path}`, () => JSON.parse(readFileSync(path, "utf8")) as ExampleIndex);
}

/** Sorted by id. Only the corpus files that hold a wanted example are read. */
export function loadCatalogue(
  wanted: (id: string) => boolean = () => true,
  index = bundledIndex(),
): CatalogueEntry[] {
  const casesOf = new Map<string, readonly Case[]>();
  const exampleFor = (id: string): Example | null => {
    const place = index[id];
    if (!place) return null;
    const cases = casesOf.get(place.file) ?? loadCorpusFile(join(bundledCorpus(), place.file)).cases;
    casesOf.set(place.file, cases);
    const subject = cases.find(({ question }) => question === place.question);
    return subject ? exampleOf(subject, place.file) : null;
  };
  return allRules
    .filter(({ id }) => wanted(id))
    .map((rule) => ({
      id: rule.id,
      summary: headline(rule),
      explanation: rule.explanation,
      example: exampleFor(rule.id),
    }))
    .sort((one, other) => (one.id < other.id ? -1 : 1));
}
