// A text editor for one of the shop's texts. It keeps the history of what is typed in it.
import { acceptCompletion, autocompletion, moveCompletionSelection } from "@codemirror/autocomplete";
import { isolateHistory } from "@codemirror/commands";
import { indentService, StreamLanguage } from "@codemirror/language";
import { type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, type Extension, Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { basicSetup, EditorView } from "codemirror";
import { button, describe, fill } from "../dom";
import type { Diagnostic } from "../engine/protocol";
import { offsetAt, withPlainLineEnds } from "./model-text";

const fromStore = Annotation.define<boolean>();

/** Colours words by their kind, as CodeMirror names it. */
export const colouring = (kindOf: (word: string) => string | undefined): Extension =>
  StreamLanguage.define({
    languageData: { commentTokens: { line: "#" }, closeBrackets: { brackets: [] }, indentOnInput: /^\s*\}$/ },
    token(stream) {
      if (stream.match(/#.*/)) return "comment";
      if (stream.match(/"[^"]*"?/)) return "string";
      if (stream.match(/\d+(\.\d+)?\b/)) return "number";
      if (stream.match(/[\p{L}\w]+/u)) return kindOf(stream.current()) ?? null;
      stream.next();
      return null;
    },
  });

const indenting = indentService.of((context, position) => {
  const before = context.state.sliceDoc(Math.max(position - 1000, 0), position).trimEnd();
  const previous = before.slice(before.lastIndexOf("\n") + 1);
  const steps = Number(previous.endsWith("{")) - Number(/^\s*\}/.test(context.textAfterPos(position)));
  return Math.max(previous.search(/\S|$/) + steps * context.unit, 0);
});

// Nothing is chosen until an arrow or Tab chooses it, so Enter stays a new line.
const completing: Extension = [
  autocompletion({ selectOnOpen: false, interactionDelay: 0 }),
  Prec.highest(
    keymap.of([
      {
        key: "Tab",
        run: (view) =>
          acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view)),
      },
      { key: "Mod-Enter", run: () => true },
    ]),
  ),
];

/** What lies between the parts that two texts share at their start and at their end. */
function difference(old: string, text: string): { from: number; to: number; insert: string } {
  const shortest = Math.min(old.length, text.length);
  let from = 0;
  let tail = 0;
  while (from < shortest && old[from] === text[from]) from++;
  while (from + tail < shortest && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
}

export class TextEditor {
  readonly view: EditorView;
  private readonly extensions: Extension;
  private document: unknown;

  constructor(parent: HTMLElement, label: string, more: Extension, onTyped: (text: string) => void) {
    this.extensions = [
      completing,
      basicSetup,
      indenting,
      more,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        if (docChanged && !transactions.some((own) => own.annotation(fromStore)))
          onTyped(state.doc.toString());
      }),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Another document starts with no history, so that no undo leads out of it. */
  show(document: unknown, given: string): void {
    const text = withPlainLineEnds(given);
    if (document !== this.document) {
      this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    } else if (text !== this.text) {
      const annotations = [fromStore.of(true), isolateHistory.of("full")];
      this.view.dispatch({ changes: difference(this.text, text), annotations });
    }
    this.document = document;
  }

  /** Underlines those of this file, and lists them all. */
  mark(file: string, diagnostics: Diagnostic[], listing: HTMLElement): void {
    const { text, view } = this;
    const marks: Mark[] = [];
    const rows = diagnostics.map((found) => {
      const severity = found.isError ? "error" : "warning";
      if (found.file !== file) return button(describe(found), () => {}, { className: severity });
      const from = offsetAt(text, found.line, found.column);
      const to = offsetAt(text, found.line, found.column + Math.max(found.length, 1));
      const message = describe({ ...found, file: null });
      marks.push({ from, to, severity, message });
      const go = (): void => {
        view.dispatch({ selection: { anchor: Math.min(from, view.state.doc.length) }, scrollIntoView: true });
        view.focus();
      };
      return button(`Line ${found.line}: ${message}`, go, { className: severity });
    });
    view.dispatch(setDiagnostics(view.state, marks));
    fill(listing, ...rows);
  }
}
