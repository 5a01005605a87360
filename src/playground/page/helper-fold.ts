/** Folds the helpers at the end of a translation into one line. */
import { codeFolding, foldEffect, foldGutter, foldKeymap, foldService } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import { listOf } from "../../explain/prose.js";
import type { Outcome } from "../messages.js";
import { element } from "./dom.js";

export class HelperFold {
  private helpers: Outcome["helpers"];

  readonly extension: Extension = [
    codeFolding({
      preparePlaceholder: () => `Show the helpers: ${listOf(this.helpers?.names ?? [])}`,
      placeholderDOM: (_, onclick, label: string) =>
        // Inside the editor, Enter would go to its key bindings and not to the button.
        element(
          "button",
          { className: "helpers", onclick, onkeydown: (event) => event.stopPropagation() },
          label,
        ),
    }),
    foldService.of(({ doc }, from) => (from === this.helpers?.from ? { from, to: doc.length } : null)),
    foldGutter(),
    keymap.of(foldKeymap),
  ];

  fold(view: EditorView, helpers: Outcome["helpers"]): void {
    this.helpers = helpers;
    if (helpers) view.dispatch({ effects: foldEffect.of({ from: helpers.from, to: view.state.doc.length }) });
  }
}
