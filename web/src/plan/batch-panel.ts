// The selected batch: its load, and what can be done with it.
import { act } from "../actions";
import { ask } from "../dialog";
import { button, type Child, choice, el, field, labelled, list, quiet, row, tell } from "../dom";
import type { Batch, Item, State } from "../engine/results";
import { change } from "../shop/store";
import type { Axis } from "./axis";
import type { Chart } from "./chart";
import { markLoad, moveOrder, type Outcome, togglePin } from "./edits";
import { type Editing, makeDraggable } from "./gestures";
import { solve } from "./solving";
import { figure } from "./verdict";

const MOST_LISTED = 200;

export interface Panel {
  chart: Chart;
  editing: Editing;
  follow(name: string): unknown;
  /** The table that the past comes from, if there is one. */
  progress: string | null;
}

const titleOf = ({ name, part }: Item): string => (part ? `${name} part ${part}` : name);
const placeOf = (chart: Chart, batch: Batch): string => `${chart.nameOf(batch)}, batch ${batch.number}`;

export function timeField(axis: Axis, time: number): HTMLInputElement {
  const kind = axis.hasClock ? { type: "datetime-local" } : { type: "number" };
  return field(axis.text(time).replace(" ", "T"), undefined, { ...kind, step: "any", required: true });
}

async function askForTarget({ chart, editing }: Panel, from: Batch, index: number): Promise<void> {
  const others = chart.plan.batches.filter((other) => other !== from && !other.state);
  const labels = others.map((other) => `${placeOf(chart, other)}: ${chart.axis.words(other.start)}`);
  const first = others.findIndex((other) => other.machine === from.machine);
  const targets = choice(
    labels.map((label, at) => [`${at}`, label]),
    `${Math.max(first, 0)}`,
  );
  if (others.length === 0) return tell("There is no other batch. Drag the order to a free place.");
  const answer = await ask("Move the order", [labelled("Into", targets)], ["Move"]);
  const to = others[Number(targets.value)];
  if (answer && to)
    editing.commit((plan, batch) => (editing.mayMove(batch) ? moveOrder(plan, batch, index, to) : null));
}

function orderRow(panel: Panel, batch: Batch, item: Item, index: number): HTMLElement {
  const grip = button(titleOf(item), () => panel.follow(item.name), { className: "order" });
  if (!batch.state) makeDraggable(panel.chart, panel.editing, grip, index);
  const amount = item.amount ?? item.count ?? 1;
  const move = button("Move…", () => askForTarget(panel, batch, index), {
    ariaLabel: `Move ${titleOf(item)}`,
  });
  return row(grip, amount !== 1 && `× ${figure(amount)}`, !batch.state && move);
}

function mark({ editing }: Panel, outcome: Outcome): void {
  editing.commit((plan, batch) => markLoad(plan, batch, outcome));
}

async function askForTimes(panel: Panel, batch: Batch): Promise<void> {
  const { axis, now } = panel.chart;
  const [started, ended] = [timeField(axis, batch.start), timeField(axis, batch.end)];
  const fields = el("fieldset", {}, labelled("Started", started), labelled("Ended, or will end", ended));
  if (!(await ask("When did this load run?", [fields], ["Mark"]))) return;
  const [start, end] = [axis.time(started.value), axis.time(ended.value)];
  mark(panel, { state: end > now ? "running" : "done", start, end });
}

function marks(panel: Panel, batch: Batch): Child {
  const { now } = panel.chart;
  if (panel.progress !== null) return quiet(`What has run is taken from ${panel.progress}.`);
  const endedBy = (state: State): Outcome => ({ state, start: batch.start, end: Math.min(batch.end, now) });
  return row(
    button("Has run", () => mark(panel, endedBy("done"))),
    button("Ran late…", () => askForTimes(panel, batch)),
    button("Failed", () => mark(panel, endedBy("failed"))),
    button("Has not started", () => mark(panel, null)),
  );
}

function plans({ chart, editing }: Panel, batch: Batch): Child {
  const setNow = (time: number): void => change("Set now", { now: chart.axis.text(time) });
  const replanHere = (): void =>
    act(() => {
      setNow(batch.start);
      return solve(true);
    });
  return row(
    button(batch.fixed ? "Unpin" : "Pin", () => editing.commit(togglePin), { ariaLabel: "Pin or unpin" }),
    button("Replan from here", replanHere),
    button("It has ended by now", () => act(() => setNow(batch.end)), { title: "Sets “Now” to its end" }),
  );
}

export function batchPanel(panel: Panel): Child[] {
  const { chart } = panel;
  const batch = chart.selected;
  if (!batch) return [quiet("Select a batch to see its load, to pin it, or to mark how it ran.")];
  const times = `${chart.axis.words(batch.start)} to ${chart.axis.words(batch.end)}`;
  const free =
    batch.free !== undefined && batch.free > batch.end && `full until ${chart.axis.words(batch.free)}`;
  const facts = [
    times,
    free,
    batch.state,
    batch.fixed && "pinned",
    batch.load && `load ${batch.load}`,
    batch.family,
  ];
  const hasBegun = batch.state !== undefined || batch.start < chart.now;
  const orders = batch.orders.slice(0, MOST_LISTED).map((item, index) => orderRow(panel, batch, item, index));
  return [
    el("h3", {}, placeOf(chart, batch)),
    el("p", {}, facts.filter(Boolean).join("; ")),
    hasBegun ? marks(panel, batch) : plans(panel, batch),
    list(orders),
  ];
}
