// The model's editor: highlighting, completion, the engine's diagnostics, and fields for params.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage } from "@codemirror/language";
import { forceLinting, linter, type Diagnostic as Mark } from "@codemirror/lint";
import { Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { basicSetup, EditorView } from "codemirror";
import { byId, describe, el, fill, labelled, tellOf } from "./dom";
import { type Column, type Diagnostic, decode, MODEL_FILE, OK } from "./protocol";
import { service } from "./workers";
import { request, work } from "./workspace";

const WORDS = {
  keyword: `param machine flow orders steps split minimize clock dates wait precede apart together resource hold cut
    known assume progress optional until emptied after evenly
    require keep drop column from by share then weighted to every in consistent permutation at most least per sheet`,
  typeName: `capacity duration setup units separate accepts closed changeover initial overlap open loading pausable
    cost uses blocking cleanup complete max sum min ceil floor round attended`,
  atom: `makespan total_completion late_orders max_lateness max_tardiness total_tardiness total_earliness batches
    busy_time changeover_time changes`,
};
const KINDS = new Map(
  Object.entries(WORDS).flatMap(([kind, words]) => words.split(/\s+/).map((word) => [word, kind] as const)),
);
const PARAM = /^[ \t]*param[ \t]+([\p{L}\w]+)[ \t]*=[ \t]*(\d+(?:\.\d+)?)(?=[ \t]*(?:[#;]|$))/dgmu;

const language = StreamLanguage.define({
  languageData: { commentTokens: { line: "#" } },
  token(stream) {
    if (stream.match(/#.*/)) return "comment";
    if (stream.match(/"[^"]*"?/)) return "string";
    if (stream.match(/\d+(\.\d+)?\b/)) return "number";
    if (stream.match(/[\p{L}\w]+/u)) return KINDS.get(stream.current().toLowerCase()) ?? null;
    stream.next();
    return null;
  },
});

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

const headers = new WeakMap<Uint8Array, string[]>();

async function bookColumns(): Promise<string[]> {
  for (const [argument, bytes] of Object.entries(work.files)) {
    if (headers.has(bytes)) continue;
    const reply = await service.ask(request("columns", { argument }));
    const columns: Column[] = reply.code === OK ? JSON.parse(decode(reply.output)).columns : [];
    headers.set(
      bytes,
      columns.map((column) => column.name),
    );
  }
  return Object.values(work.files).flatMap((bytes) => headers.get(bytes) ?? []);
}

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/[\p{L}_][\p{L}\w]*/u);
  if (!typed) return null;
  const tableHeader = /orders\s*\{\s*([^\n;}]*)/.exec(work.model)?.[1]?.split(/\s+/) ?? [];
  const columns = [...tableHeader, ...(await bookColumns())].filter(Boolean).map((label) => ({
    label,
    type: "property",
    apply: /^[\p{L}_][\p{L}\w]*$/u.test(label) ? label : quoted(label),
  }));
  return {
    from: typed.from,
    options: [...[...KINDS.keys()].map((label) => ({ label, type: "keyword" })), ...columns],
  };
}

export class Editor {
  private readonly view: EditorView;

  constructor(onChange: () => void, onSolve: () => unknown) {
    const solveKey = { key: "Mod-Enter", run: () => Boolean(onSolve()) };
    this.view = new EditorView({
      parent: byId("editor"),
      extensions: [
        Prec.highest(keymap.of([solveKey])),
        basicSetup,
        language,
        autocompletion({ override: [complete] }),
        linter(() => this.lint(), { delay: 250 }),
        EditorView.contentAttributes.of({ "aria-label": "Model" }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (!docChanged) return;
          work.model = state.doc.toString();
          this.showParams();
          onChange();
        }),
      ],
    });
  }

  replace(insert: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    forceLinting(this.view);
  }

  async format(): Promise<void> {
    const before = work.model;
    const reply = await service.ask(request("fmt"));
    if (reply.code !== OK) tellOf(reply.diagnostics);
    else if (work.model === before) this.replace(decode(reply.output));
  }

  // The engine counts characters, and the editor UTF-16 units.
  private rangeOf({ file, line, column, length }: Diagnostic): { from: number; to: number } | null {
    const { doc } = this.view.state;
    if (file !== MODEL_FILE || line > doc.lines) return null;
    const { from, text } = doc.line(line);
    const offset = (count: number): number => from + [...text].slice(0, count).join("").length;
    return { from: offset(column - 1), to: offset(column - 1 + Math.max(length, 1)) };
  }

  private async lint(): Promise<Mark[]> {
    const { diagnostics } = await service.ask(request("check"));
    const marks: Mark[] = [];
    const rows = diagnostics.map((found) => {
      const range = this.rangeOf(found);
      const severity = found.isError ? "error" : "warning";
      if (range) marks.push({ ...range, severity, message: describe({ ...found, file: null }) });
      const onclick = (): void => {
        if (range) this.view.dispatch({ selection: { anchor: range.from }, scrollIntoView: true });
        this.view.focus();
      };
      return el("button", { className: severity, onclick }, describe(found));
    });
    fill(byId("problems"), ...rows);
    return marks;
  }

  private showParams(): void {
    if (byId("params").contains(document.activeElement)) return;
    const fields = [...work.model.matchAll(PARAM)].map(([, name = "", value], index) => {
      const field = el("input", { type: "number", min: "0", step: "any", value });
      field.oninput = () => {
        const [from, to] = [...work.model.matchAll(PARAM)][index]?.indices?.[2] ?? [];
        if (from !== undefined && /^\d+(\.\d+)?$/.test(field.value))
          this.view.dispatch({ changes: { from, to, insert: field.value } });
      };
      return labelled(name, field);
    });
    fill(byId("params"), ...fields);
  }
}
