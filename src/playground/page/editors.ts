/** The two panes, kept in step: the bash that is typed, and its translation. */
import { history, historyKeymap } from "@codemirror/commands";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { bashSyntax } from "../../explain/highlight/bash.js";
import { nushellSyntax } from "../../explain/highlight/nushell.js";
import type { Counterparts, Mark, Outcome } from "../messages.js";
import { byId } from "./dom.js";
import { HelperFold } from "./helper-fold.js";
import { Pane } from "./pane.js";
import { showMarks, showRemarks, showStatus } from "./panels.js";

const MOST_CHARACTERS = 500_000;

type Side = "bash" | "nushell";

function fits({ newDoc }: { readonly newDoc: { readonly length: number } }): boolean {
  if (newDoc.length <= MOST_CHARACTERS) return true;
  const limit = MOST_CHARACTERS.toLocaleString("en");
  showStatus(
    `That was not inserted: this page takes ${limit} characters. The command line takes more.`,
    true,
  );
  return false;
}

export class Editors {
  readonly bash: Pane;
  readonly nushell: Pane;
  private readonly helperFold = new HelperFold();
  private counterparts: readonly Counterparts[] = [];
  private pointedAt = "";

  constructor(onEdit: () => void) {
    this.bash = new Pane({
      parent: byId("bash"),
      label: "Bash",
      syntax: bashSyntax,
      onPoint: (line) => this.point("bash", line),
      extensions: [
        history(),
        keymap.of(historyKeymap),
        placeholder("Paste or type bash here."),
        EditorState.transactionFilter.of((transaction) => (fits(transaction) ? transaction : [])),
        EditorView.updateListener.of(({ docChanged }) => {
          if (!docChanged) return;
          this.counterparts = []; // Their line numbers are those of the old text.
          onEdit();
        }),
      ],
    });
    this.nushell = new Pane({
      parent: byId("nushell"),
      label: "Nushell",
      syntax: nushellSyntax,
      onPoint: (line) => this.point("nushell", line),
      extensions: [
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ inputmode: "none" }),
        this.helperFold.extension,
      ],
    });
  }

  show({ code, marks, counterparts, helpers }: Outcome): void {
    this.counterparts = counterparts;
    this.nushell.text = code;
    this.helperFold.fold(this.nushell.view, helpers);
    this.bash.mark(marks);
    this.nushell.mark(marks.flatMap((mark) => this.inTranslation(mark)));
    showMarks(marks, ({ from }) => this.bash.goTo(from));
    this.pointedAt = "";
    this.point("bash", this.bash.view.hasFocus ? this.bash.cursorLine : 0);
  }

  private inTranslation(mark: Mark): Mark[] {
    if (mark.nushellLine === undefined) return [];
    const { text, from, to } = this.nushell.view.state.doc.line(mark.nushellLine);
    return [{ ...mark, from: from + Math.max(0, text.search(/\S/)), to }];
  }

  private point(side: Side, line: number): void {
    if (this.pointedAt === `${side} ${line}`) return;
    this.pointedAt = `${side} ${line}`;
    const found = this.counterparts.filter((each) => each[side].includes(line));
    for (const name of ["bash", "nushell"] as const)
      this[name].light(
        found.flatMap((each) => each[name]),
        name !== side,
      );
    showRemarks(found);
  }
}
