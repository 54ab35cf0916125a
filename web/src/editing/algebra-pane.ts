// The tab Algebra: the shop's own MathProg files.
import { EditorView } from "@codemirror/view";
import { act } from "../actions";
import { byId, fillChoices, tellOfErrors } from "../dom";
import { type Diagnostic, decode, OK } from "../engine/protocol";
import { service } from "../engine/workers";
import { ofModel, optionsOf } from "../shop/requests";
import { type AlgebraFile, type Shop, without } from "../shop/shop";
import { change, changeOptions, onChange, type, work } from "../shop/store";
import { showTab } from "../tabs/tabs";
import { colouring, TextEditor } from "./editor";

const KEYWORDS = new Set(
  "set param var minimize maximize s t subject to solve table end check sum in binary integer if then else".split(
    " ",
  ),
);
const ADDED_ROWS = `# Rows to add to the chosen formulation. The tab Formulation shows its variables.
# For example: s.t. early: done['A'] <= 4;
`;

let editor: TextEditor;
let openFile = "";

function freeName(stem: string): string {
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? count : ""}.mod`;
    if (!Object.hasOwn(work.shop.algebra, name)) return name;
  }
}

const using = (name: string, { isAdded }: AlgebraFile): Partial<Shop["options"]> =>
  isAdded ? { added: name } : { formulation: name };

function show(): void {
  const { algebra, options } = work.shop;
  const names = Object.keys(algebra);
  const likely = [openFile, options.added, options.formulation, ...names];
  openFile = likely.find((name) => names.includes(name)) ?? "";
  fillChoices(byId("algebra-file"), names, openFile);
  for (const id of ["algebra-file", "remove-algebra", "algebra-editor"]) byId(id).hidden = !openFile;
  byId("no-algebra").hidden = Boolean(openFile);
  editor.show(`${work.id} ${openFile}`, algebra[openFile]?.text ?? "");
}

/** What is being edited is what the tab Formulation is about. */
function useOpenFile(): void {
  const file = work.shop.algebra[openFile];
  if (file) changeOptions(`Use ${openFile}`, using(openFile, file));
}

export function showAlgebraFile(name: string): void {
  openFile = name;
  show();
  useOpenFile();
  showTab("Algebra");
  showTab("Formulation");
}

export function addAlgebraFile(name: string, file: AlgebraFile): void {
  const { algebra, options } = work.shop;
  change(`Add ${name}`, {
    algebra: { ...algebra, [name]: file },
    options: { ...options, ...using(name, file) },
  });
  showAlgebraFile(name);
}

export async function copyFormulation(name = freeName("mine")): Promise<void> {
  const { shop } = work;
  const options = [
    ...optionsOf({ formulation: shop.options.formulation }),
    ["no-data", ""] as [string, string],
  ];
  const reply = await service.ask(ofModel(shop, "emit", { format: "gmpl", options }));
  if (reply.code === OK) addAlgebraFile(name, { text: decode(reply.output), isAdded: false });
  else tellOfErrors(reply.diagnostics);
}

function removeFile(): void {
  const { algebra, options } = work.shop;
  const other = (name: string): string => (name === openFile ? "" : name);
  const rest = {
    formulation: other(options.formulation),
    added: other(options.added),
    comparedFormulations: options.comparedFormulations.filter(other),
  };
  change(`Remove ${openFile}`, { algebra: without(algebra, openFile), options: { ...options, ...rest } });
}

export function markAlgebra(diagnostics: Diagnostic[]): void {
  const own = diagnostics.filter(({ file }) => file !== null && Object.hasOwn(work.shop.algebra, file));
  editor.mark(openFile, own, byId("algebra-problems"));
}

export function startAlgebraPane(): void {
  const colours = colouring((word) => (KEYWORDS.has(word) ? "keyword" : undefined));
  editor = new TextEditor(byId("algebra-editor"), "MathProg", [colours, EditorView.lineWrapping], (text) => {
    const { algebra } = work.shop;
    type({ algebra: { ...algebra, [openFile]: { text, isAdded: algebra[openFile]?.isAdded ?? false } } });
    act(useOpenFile);
  });
  const files = byId<HTMLSelectElement>("algebra-file");
  files.onchange = () => showAlgebraFile(files.value);
  byId("copy-formulation").onclick = () => act(() => copyFormulation());
  byId("add-rows").onclick = () =>
    act(() => addAlgebraFile(freeName("added"), { text: ADDED_ROWS, isAdded: true }));
  byId("remove-algebra").onclick = () => act(removeFile);
  onChange((cause) => {
    if (cause === "opened") byId("algebra-problems").replaceChildren();
    if (cause !== "typed") show();
  });
}
