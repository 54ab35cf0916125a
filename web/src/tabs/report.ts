// The tab Report: the whole plan, or one machine's day, ready to print.
import { button, type Child, type Choices, choice, el, folded, labelled, quiet, row, tick } from "../dom";
import type { Option } from "../engine/protocol";
import type { Plan } from "../engine/results";
import { Axis } from "../plan/axis";
import { optionsOf, showing } from "../shop/requests";
import { planInputs, type Snapshot } from "../shop/snapshot";
import { onChange } from "../shop/store";
import { answerOf, View } from "./view";

const WHOLE_PLAN = { machine: "", day: "", columns: null as string[] | null };
let chosen = WHOLE_PLAN;

onChange((cause) => {
  if (cause === "opened") chosen = WHOLE_PLAN;
});

// The engine takes the columns as a list with commas.
const bookColumns = ({ reading }: Snapshot): Snapshot["reading"]["outline"]["columns"] =>
  reading.outline.columns.filter(({ name }) => !name.includes(","));

function shownColumns(snapshot: Snapshot): string[] {
  const wanted = bookColumns(snapshot).filter((own) => chosen.columns?.includes(own.name) ?? own.is_customer);
  return wanted.map(({ name }) => name);
}

export const columnOptions = (snapshot: Snapshot): Option[] =>
  optionsOf({ show: shownColumns(snapshot).join(",") });

function choose(changes: Partial<typeof chosen>): void {
  chosen = { ...chosen, ...changes };
  view.refresh();
}

function days({ batches, clock }: Plan): Choices {
  const first = batches.reduce((least, batch) => Math.min(least, batch.start), Infinity);
  const last = batches.reduce((most, batch) => Math.max(most, batch.end), 0);
  return new Axis(clock).days(first, last);
}

function controls(snapshot: Snapshot): Child[] {
  const plan = snapshot.check?.plan;
  if (!plan) return [];
  const places = new Set(plan.units.flatMap(({ machine, name }) => [machine, name]));
  const shown = shownColumns(snapshot);
  const ticks = bookColumns(snapshot).map(({ name }) =>
    tick(name, shown.includes(name), (isOn) =>
      choose({ columns: isOn ? [...shown, name] : shown.filter((own) => own !== name) }),
    ),
  );
  const print = (): void =>
    document.querySelector<HTMLIFrameElement>("#report iframe")?.contentWindow?.print();
  return [
    row(
      labelled(
        "Machine",
        choice([["", "all"], ...places], chosen.machine, (machine) => choose({ machine })),
      ),
      plan.clock &&
        labelled(
          "Day",
          choice([["", "all"], ...days(plan)], chosen.day, (day) => choose({ day })),
        ),
      button("Print", print, { className: "primary" }),
    ),
    folded("Columns of the book to show", chosen.columns !== null, row(...ticks)),
  ];
}

// No script runs in the frame; it may only be printed.
function frame(page: string): Child[] {
  const element = el("iframe", { title: "Report", srcdoc: page });
  element.sandbox.add("allow-same-origin", "allow-modals");
  return [element];
}

const view = new View({
  name: "Report",
  inputs: ({ shop }) => [...planInputs(shop), chosen],
  controls,
  async answer(snapshot, { ask, show }) {
    if (!snapshot.shop.plan) return show(quiet("There is no plan yet. Press Solve."));
    const options = [...optionsOf({ machine: chosen.machine, day: chosen.day }), ...columnOptions(snapshot)];
    const reply = await ask(showing(snapshot.shop, "html", [["to-file", ""], ...options]));
    show(...answerOf(reply.output.length > 0 ? { ...reply, diagnostics: [] } : reply, frame));
  },
});
