/** The options that the page offers. The checkboxes, the link and the examples all follow this list. */
import type { TranslateOptions } from "../../types.js";
import { element } from "./dom.js";

interface Switch {
  /** Its name in a link, and that of the option which it sets. */
  readonly option: keyof TranslateOptions;
  readonly value: TranslateOptions[keyof TranslateOptions];
  readonly label: string;
  readonly hint: string;
  /** It starts out on, and choosing an example leaves it as it is. */
  readonly isPreselected?: boolean;
}

const SWITCHES: readonly Switch[] = [
  {
    option: "idiomatic",
    value: true,
    label: "Idiomatic",
    hint: "--idiomatic: what a Nushell user would write, under assumptions. Without it, the same behaviour as bash",
    isPreselected: true,
  },
  {
    option: "structured",
    value: true,
    label: "Structured",
    hint: "--structured: a final pipeline returns its list or table instead of text",
  },
  { option: "module", value: true, label: "Module", hint: "--module: a module to use, instead of a script" },
  {
    option: "keep",
    value: ["awk", "sed", "grep"],
    label: "Keep awk, sed and grep",
    hint: "--keep awk,sed,grep: leave these tools external",
  },
];

export class Switches {
  private readonly boxes = SWITCHES.map((each) => ({
    ...each,
    input: element("input", { type: "checkbox", checked: each.isPreselected ?? false }),
  }));

  constructor(parent: HTMLElement, onChange: () => void) {
    parent.append(
      ...this.boxes.map(({ input, label, hint }) => element("label", { title: hint }, input, label)),
    );
    parent.addEventListener("change", onChange);
  }

  get options(): TranslateOptions {
    return Object.fromEntries(
      this.boxes.filter(({ input }) => input.checked).map(({ option, value }) => [option, value]),
    );
  }

  /** Turns these on, and all others off. */
  select(names: readonly string[]): void {
    for (const { option, input } of this.boxes) input.checked = names.includes(option);
  }

  selectForExample(options: TranslateOptions): void {
    for (const { option, input, isPreselected } of this.boxes)
      input.checked = Boolean(options[option]) || (isPreselected === true && input.checked);
  }
}
