// The tab Model: its text, its files, fields for its params, and its mistakes.
import { act } from "../actions";
import { button, byId, download, el, field, fill, labelled, tellOfErrors } from "../dom";
import { decode, OK } from "../engine/protocol";
import type { Word } from "../engine/results";
import { service } from "../engine/workers";
import { reopenOrderForm } from "../intake/order-form";
import { reopenProgressForm } from "../intake/progress-form";
import { modelFile, ofModel } from "../shop/requests";
import { baseName, without } from "../shop/shop";
import { onSnapshot, type Snapshot, snapshot } from "../shop/snapshot";
import { change, onChange, type, work } from "../shop/store";
import { assistance } from "./assistance";
import { TextEditor } from "./editor";
import { replaced } from "./model-text";

/** Puts the field's text into the model as it is; the engine says if it is no number. */
function paramField(name: string, value: string): HTMLElement {
  const input = field(value);
  let gesture = {};
  input.onfocus = () => {
    gesture = {};
  };
  input.oninput = () =>
    act(async () => {
      const { shop, reading } = await snapshot();
      const param = reading.outline.params.find((own) => own.name === name);
      const model = param && replaced(shop.model, param.value_span, input.value.trim());
      const outline = model && (await service.ask(ofModel({ ...shop, model }, "outline")));
      const stays = outline && JSON.parse(decode(outline.output)).params.some(isAsTyped);
      input.ariaInvalid = `${!stays}`;
      if (stays && work.shop.model === shop.model) change(`Set ${name}`, { model }, gesture);
    });
  const isAsTyped = (param: { name: string; value: string }): boolean =>
    param.name === name && param.value === input.value.trim();
  input.onblur = () => act(async () => showParams(await snapshot()));
  return labelled(name, input);
}

function showParams({ reading }: Snapshot): void {
  const { params } = reading.outline;
  const inputs = [...byId("params").querySelectorAll("input")];
  const hasFields =
    inputs.length === params.length && params.every(({ name }, at) => inputs[at]?.ariaLabel === name);
  if (!hasFields) fill(byId("params"), ...params.map(({ name, value }) => paramField(name, value)));
  for (const [index, input] of inputs.entries()) {
    if (input === document.activeElement) continue;
    input.value = params[index]?.value ?? "";
    input.ariaInvalid = "false";
  }
}

async function removeFile(name: string): Promise<void> {
  const { shop, reading } = await snapshot();
  const { progress } = reading.outline;
  const isProgress = progress?.file !== undefined && baseName(progress.file) === name;
  const model = isProgress ? replaced(shop.model, progress.span, "") : shop.model;
  change(`Remove ${name}`, { files: without(shop.files, name), model });
}

function showFiles({ shop, reading }: Snapshot): void {
  const chips = Object.entries(shop.files).map(([name, bytes]) =>
    el(
      "span",
      { className: "chip" },
      button(name, () => download(name, bytes), { className: "link", title: "Download" }),
      button("×", () => act(() => removeFile(name)), { className: "link", ariaLabel: `Remove ${name}` }),
    ),
  );
  fill(byId("files"), ...chips);
  byId("order-form").hidden = !shop.answers;
  byId("progress-form").hidden = !reading.outline.progress?.file;
}

async function format(): Promise<void> {
  const { shop } = work;
  const reply = await service.ask(ofModel(shop, "fmt"));
  if (reply.code !== OK) tellOfErrors(reply.diagnostics);
  else if (work.shop.model === shop.model) change("Format", { model: decode(reply.output) });
}

export function startModelPane(words: Word[]): void {
  const editor = new TextEditor(byId("editor"), "Model", assistance(words), (model) => type({ model }));
  byId("format").onclick = () => act(format);
  byId("order-form").onclick = () => act(reopenOrderForm);
  byId("progress-form").onclick = () => act(reopenProgressForm);
  onChange((cause) => cause !== "typed" && editor.show(work.id, work.shop.model));
  let marked: unknown;
  onSnapshot((current) => {
    const { shop, reading } = current;
    if (marked !== reading) editor.mark(modelFile(shop), reading.diagnostics, byId("problems"));
    marked = reading;
    showParams(current);
    showFiles(current);
  });
}
