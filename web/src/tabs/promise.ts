// The tab Promise: when could a new order be complete?
import { button, type Child, el, field, labelled, quiet, row } from "../dom";
import { quoted } from "../editing/model-text";
import { encode } from "../engine/protocol";
import { ofPlan } from "../shop/requests";
import { planInputs, type Snapshot, snapshot } from "../shop/snapshot";
import { onChange } from "../shop/store";
import { showTab } from "./tabs";
import { answerOf, plainText, View } from "./view";

const TYPED_FILE = "the new order";

let cells = new Map<string, string>();
let dropped: { name: string; bytes: Uint8Array } | null = null;

onChange((cause) => {
  if (cause !== "opened") return;
  cells = new Map();
  dropped = null;
});

function typedTable({ reading }: Snapshot): Uint8Array {
  const headers = reading.outline.columns.map(({ name }) => name);
  const line = (values: string[]): string => values.map(quoted).join(",");
  return encode(`${line(headers)}\n${line(headers.map((header) => cells.get(header) ?? ""))}\n`);
}

function forgetFile(): void {
  dropped = null;
  view.refresh();
}

function controls({ reading }: Snapshot): Child[] {
  const words =
    "When could new orders be complete, with no planned order ending later? The plan is not changed.";
  if (dropped)
    return [
      el("p", {}, words),
      row(`The new orders are in ${dropped.name}.`, button("Type one instead", forgetFile)),
    ];
  const fields = reading.outline.columns.map(({ name, first }) => {
    const input = field(cells.get(name) ?? "", undefined, { placeholder: first ? `such as ${first}` : "" });
    input.oninput = () => {
      cells = new Map(cells).set(name, input.value.trim());
      view.refresh();
    };
    return labelled(name, input);
  });
  return [
    el("p", {}, words),
    el("fieldset", {}, ...fields),
    quiet(
      "Fill in each column that the model reads. For several orders, drop in a spreadsheet like the order book.",
    ),
  ];
}

const view = new View({
  name: "Promise",
  runLabel: "When?",
  inputs: ({ shop }) => [...planInputs(shop), cells, dropped],
  controls,
  async answer(current, { ask, show }) {
    const { shop } = current;
    if (!shop.plan) return show(quiet("There is no plan yet. Press Solve."));
    const files = { [TYPED_FILE]: dropped?.bytes ?? typedTable(current) };
    const options: [string, string][] = [
      ["new-orders", TYPED_FILE],
      ["time-limit", shop.options.seconds],
    ];
    show(...answerOf(await ask(ofPlan(shop, "promise", { files, options })), plainText));
  },
});

export async function enquire(file: { name: string; bytes: Uint8Array }): Promise<void> {
  dropped = file;
  await snapshot();
  showTab("Promise");
  view.run();
}
