/** One of the two editors. */
import { defaultKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Syntax } from "../../explain/highlight/tokens.js";
import { isAssumptionRule } from "../../model/assumptions.js";
import type { Mark } from "../messages.js";
import { prose } from "./dom.js";
import { highlighting } from "./highlighting.js";

const lightUp = StateEffect.define<DecorationSet>();
const litLine = Decoration.line({ class: "counterpart" });
const litLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (lines, { effects, docChanged }) =>
    effects.find((effect) => effect.is(lightUp))?.value ?? (docChanged ? Decoration.none : lines),
  provide: (field) => EditorView.decorations.from(field),
});

interface PaneSettings {
  readonly parent: HTMLElement;
  readonly label: string;
  readonly syntax: Syntax;
  readonly extensions: Extension;
  /** The pointer or the cursor has come to a line. */
  onPoint(line: number): void;
}

function toDiagnostic({ from, to, severity, rule, message }: Mark): Diagnostic {
  const noteLevel = isAssumptionRule(rule) ? "hint" : "info";
  const renderMessage = (): Node => prose(message);
  return {
    from,
    to,
    severity: severity === "note" ? noteLevel : severity,
    source: rule,
    message,
    renderMessage,
  };
}

export class Pane {
  readonly view: EditorView;

  constructor({ parent, label, syntax, extensions, onPoint }: PaneSettings) {
    this.view = new EditorView({
      parent,
      extensions: [
        lintGutter(),
        lineNumbers(),
        extensions,
        highlighting(syntax),
        litLines,
        keymap.of([...defaultKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.domEventHandlers({
          mousemove: ({ x, y }, view) =>
            onPoint(view.state.doc.lineAt(view.posAtCoords({ x, y }, false)).number),
          // So a click holds a line while the pointer travels to its explanation.
          mouseleave: (_, view) => void (view.hasFocus && onPoint(this.cursorLine)),
          focus: () => onPoint(this.cursorLine),
        }),
        EditorView.updateListener.of(({ selectionSet }) => selectionSet && onPoint(this.cursorLine)),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  get cursorLine(): number {
    const { doc, selection } = this.view.state;
    return doc.lineAt(selection.main.head).number;
  }

  mark(marks: readonly Mark[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, marks.map(toDiagnostic)));
  }

  /** `scrolls` brings the first of the lines into view, without moving the page around the pane. */
  light(lines: readonly number[], scrolls: boolean): void {
    const { view } = this;
    const { doc } = view.state;
    const starts = [...new Set(lines)].filter((line) => line <= doc.lines).map((line) => doc.line(line).from);
    view.dispatch({
      effects: lightUp.of(
        Decoration.set(
          starts.map((start) => litLine.range(start)),
          true,
        ),
      ),
    });
    if (!scrolls || starts[0] === undefined) return;
    const { top, bottom } = view.lineBlockAt(starts[0]);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight)
      view.scrollDOM.scrollTop = top - clientHeight / 3;
  }

  goTo(offset: number): void {
    this.view.dispatch({
      selection: { anchor: Math.min(offset, this.view.state.doc.length) },
      scrollIntoView: true,
    });
    this.view.focus();
  }
}
