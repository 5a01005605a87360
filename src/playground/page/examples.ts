import { grouped } from "../../explain/grouped.js";
import type { TranslateOptions } from "../../types.js";
import { element } from "./dom.js";

export interface Example {
  readonly topic: string;
  readonly title: string;
  readonly bash: string;
  readonly options: TranslateOptions;
}

export function offerExamples(
  menu: HTMLSelectElement,
  examples: readonly Example[],
  onChoose: (example: Example) => void,
): void {
  for (const [label, entries] of grouped(examples.entries(), ([, { topic }]) => topic)) {
    const choices = entries.map(([index, { title }]) => element("option", { value: String(index) }, title));
    menu.append(element("optgroup", { label }, ...choices));
  }
  menu.addEventListener("change", () => {
    const example = examples[Number.parseInt(menu.value)];
    if (example) onChoose(example);
  });
}
