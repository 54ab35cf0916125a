// Completion and help for a model, both from the engine.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import { track } from "../actions";
import { byId, type Child, el, fill } from "../dom";
import { parsed } from "../engine/protocol";
import type { Completions, Description, Word } from "../engine/results";
import { service } from "../engine/workers";
import { ofModel } from "../shop/requests";
import { work } from "../shop/store";
import { colouring } from "./editor";
import { positionAt, rangeOf } from "./model-text";

const CURSOR_PAUSE_MS = 300;
const COLOURS: Record<string, string> = {
  statement: "keyword",
  line: "typeName",
  function: "typeName",
  goal: "atom",
};
const ICONS: Record<string, string> = {
  param: "constant",
  machine: "class",
  resource: "class",
  column: "property",
};

async function askAt<Answer>(command: string, state: EditorState, offset: number): Promise<Answer | null> {
  const model = state.doc.toString();
  const request = ofModel({ ...work.shop, model }, command, { argument: positionAt(model, offset) });
  return parsed<Answer>(await track(service.ask(request)));
}

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && !context.matchBefore(/[\p{L}\w"]$/u)) return null;
  const answer = await askAt<Completions>("complete", context.state, context.pos);
  if (!answer || answer.items.length === 0) return null;
  const options = answer.items.map(({ insert, kind, help }) => ({
    label: insert,
    type: ICONS[kind] ?? "keyword",
    detail: kind,
    info: help,
  }));
  return {
    from: rangeOf(context.state.doc.toString(), answer.replaces).from,
    options,
    validFor: /^[\p{L}\w]+$/u,
  };
}

const helpOf = (found: Description | null): Child[] => [
  found?.definition?.help ?? found?.word?.help,
  !found?.definition && found?.word?.example && el("code", {}, found.word.example),
];

async function hover({ state }: EditorView, offset: number): Promise<Tooltip | null> {
  const found = await askAt<Description>("describe", state, offset);
  if (!found?.word && !found?.definition) return null;
  const { from, to } = rangeOf(state.doc.toString(), found.span);
  return {
    pos: from,
    end: to,
    above: true,
    create: () => ({ dom: el("div", { className: "help" }, ...helpOf(found)) }),
  };
}

let pause = 0;

const helpAtCursor = EditorView.updateListener.of(({ selectionSet, docChanged, view }) => {
  if (!selectionSet && !docChanged) return;
  clearTimeout(pause);
  pause = window.setTimeout(async () => {
    const found = await askAt<Description>("describe", view.state, view.state.selection.main.head);
    fill(byId("help"), ...helpOf(found));
  }, CURSOR_PAUSE_MS);
});

export function assistance(words: Word[]): Extension {
  const kinds = new Map(words.toReversed().map(({ word, kind }) => [word, COLOURS[kind]]));
  const colours = colouring((word) => kinds.get(word.toLowerCase()));
  return [colours, autocompletion({ override: [complete] }), hoverTooltip(hover), helpAtCursor];
}
