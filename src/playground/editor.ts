import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import type { Diagnostic, Format } from "../index.js";
import { highlighting } from "./highlighting.js";

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  /** Tab is not bound, so that it leaves the editor as it leaves any field. */
  constructor(parent: HTMLElement, text: string, onChange: () => void) {
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        lineNumbers(),
        lintGutter(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        bracketMatching(),
        history(),
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
        this.language.of([]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Model" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the earlier text back. */
  replace(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({
      changes,
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
  }

  highlight(format: Format): void {
    this.view.dispatch({ effects: this.language.reconfigure(highlighting(format)) });
  }

  underline(diagnostics: readonly Diagnostic[]): void {
    const marks = diagnostics.map(({ line, column, end, severity, message }) => ({
      from: this.offsetOf(line, column),
      to: this.offsetOf(end.line, end.column),
      severity,
      message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  reveal(line: number, column = 1): void {
    const anchor = this.offsetOf(line, column);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }

  private offsetOf(line: number, column: number): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    return Math.min(from + column - 1, to);
  }
}
