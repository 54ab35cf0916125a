// Turns the pointer and the keys on the chart into selections and edits.
import type { Batch, Plan } from "../engine/results";
import { tidy } from "./axis";
import { type Chart, isSameUnit } from "./chart";
import { type Edit, moveBatch, moveOrder, type Place, togglePin } from "./edits";

/** Is given the plan and its selected batch as they are when the edit's turn comes. */
export type Editor = (plan: Plan, selected: Batch) => Edit | null;

export interface Editing {
  select(batch: Batch | null): void;
  /** Says what an edit would break and cost, without making it; null takes that back. */
  preview(edit: Edit | null): void;
  commit(editor: Editor): void;
  /** Returns false, after saying why, if one of them may not be moved. */
  mayMove(...batches: (Batch | Place)[]): boolean;
}

const DRAG_PIXELS = 4;
const SNAP_PIXELS = 6;
const STEADY_PIXELS = 8;
const ZOOM_STEP = 1.5;

// A start snaps to another batch's end, or else to a round time.
function snapped(chart: Chart, time: number): number {
  const reach = SNAP_PIXELS * chart.timePerPixel;
  const isNear = (batch: Batch): boolean => batch !== chart.selected && Math.abs(batch.end - time) < reach;
  const end = chart.plan.batches.find(isNear)?.end;
  return Math.max(chart.now, end ?? chart.axis.snap(time, chart.axis.step(reach)));
}

function scroll(chart: Chart, down: PointerEvent): void {
  let lastX = down.clientX;
  chart.canvas.onpointermove = ({ clientX }) => {
    chart.pan(lastX - clientX);
    lastX = clientX;
  };
}

function endDrag(chart: Chart, editing: Editing): Place | null {
  const place = chart.ghost;
  chart.ghost = chart.canvas.onpointermove = null;
  chart.redraw();
  editing.preview(null);
  return place;
}

function drag(chart: Chart, editing: Editing, batch: Batch, down: PointerEvent): void {
  chart.canvas.onpointermove = ({ clientX, clientY, offsetY }) => {
    const shift = clientX - down.clientX;
    if (!chart.ghost && Math.hypot(shift, clientY - down.clientY) < DRAG_PIXELS) return;
    if (!editing.mayMove(batch)) return endDrag(chart, editing);
    const { machine, unit } = chart.unitAt(offsetY) ?? chart.ghost ?? batch;
    const isSteady = Math.abs(shift) < STEADY_PIXELS;
    const start = isSteady ? batch.start : snapped(chart, batch.start + shift * chart.timePerPixel);
    chart.ghost = { machine, unit, start };
    editing.preview(moveBatch(chart.plan, chart.selected ?? batch, chart.ghost));
    return chart.redraw();
  };
}

const moveTo = (plan: Plan, batch: Batch, place: Place): Edit | null =>
  isSameUnit(batch, place) && batch.start === place.start ? null : moveBatch(plan, batch, place);

function neighbour(chart: Chart, lanes: number, places: number): Batch | undefined {
  const { selected, plan } = chart;
  if (!selected) return plan.batches[0];
  const direction = lanes || places;
  for (let lane = chart.laneOf(selected) + lanes; plan.units[lane]; lane += direction) {
    const row = plan.batches.filter((batch) => chart.laneOf(batch) === lane);
    if (places) return row[row.indexOf(selected) + places];
    if (row.length > 0) return row.find((batch) => batch.start >= selected.start) ?? row.at(-1);
  }
  return undefined;
}

const ARROWS: Record<string, [lanes: number, places: number]> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
};

function nudge(chart: Chart, editing: Editing, lanes: number, places: number): void {
  const step = chart.axis.step(2 * SNAP_PIXELS * chart.timePerPixel);
  editing.commit((plan, batch) => {
    const { machine, unit } = plan.units[chart.laneOf(batch) + lanes] ?? batch;
    const start = Math.max(chart.now, tidy(batch.start + places * step));
    return editing.mayMove(batch) ? moveTo(plan, batch, { machine, unit, start }) : null;
  });
}

/** Returns whether the key means something. */
function press(chart: Chart, editing: Editing, { key, shiftKey }: KeyboardEvent): boolean {
  const arrow = ARROWS[key];
  if (arrow && shiftKey) {
    nudge(chart, editing, ...arrow);
  } else if (arrow) {
    editing.select(neighbour(chart, ...arrow) ?? chart.selected);
    if (chart.selected) chart.reveal(chart.selected.start);
  } else if (key === "Escape") {
    if (!endDrag(chart, editing)) editing.select(null);
  } else if (key.toLowerCase() === "p") {
    editing.commit((plan, batch) => (editing.mayMove(batch) ? togglePin(plan, batch) : null));
  } else if (key === "+" || key === "-") {
    chart.zoom(key === "+" ? ZOOM_STEP : 1 / ZOOM_STEP);
  } else {
    return false;
  }
  return true;
}

export function listen(chart: Chart, editing: Editing): void {
  const { canvas } = chart;
  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const batch = chart.batchAt(event.offsetX, event.offsetY);
    canvas.setPointerCapture(event.pointerId);
    if (!batch) return scroll(chart, event);
    editing.select(batch);
    drag(chart, editing, batch, event);
  };
  canvas.onpointerup = () => {
    const place = endDrag(chart, editing);
    if (place) editing.commit((plan, batch) => moveTo(plan, batch, place));
  };
  canvas.onpointercancel = () => endDrag(chart, editing);
  canvas.onkeydown = (event) => event.ctrlKey || event.metaKey || !press(chart, editing, event);
  canvas.onwheel = (event) => {
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (event.ctrlKey || event.metaKey) chart.zoom(Math.exp(-event.deltaY / 300), event.offsetX);
    else if (isSideways) chart.pan(event.deltaX || event.deltaY);
    else return;
    event.preventDefault();
  };
}

/** Lets one of the selected batch's orders be dragged by its grip into another batch, or to a free place. */
export function makeDraggable(chart: Chart, editing: Editing, grip: HTMLElement, index: number): void {
  const targetAt = ({ clientX, clientY }: PointerEvent): Batch | Place | undefined => {
    const { left, top } = chart.canvas.getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    const unit = x > 0 ? chart.unitAt(y) : undefined;
    const target = chart.batchAt(x, y) ?? (unit && { ...unit, start: snapped(chart, chart.timeAt(x)) });
    return target === chart.selected ? undefined : target;
  };
  const end = (): Place | null => {
    grip.onpointermove = null;
    return endDrag(chart, editing);
  };
  const move = (event: PointerEvent): void => {
    const target = targetAt(event);
    chart.ghost = target ?? null;
    chart.redraw();
    editing.preview(target && chart.selected ? moveOrder(chart.plan, chart.selected, index, target) : null);
  };
  grip.onpointerdown = ({ pointerId }) => {
    grip.setPointerCapture(pointerId);
    grip.onpointermove = move;
  };
  grip.onpointerup = () => {
    const to = end();
    if (to)
      editing.commit((plan, from) => (editing.mayMove(from, to) ? moveOrder(plan, from, index, to) : null));
  };
  grip.onpointercancel = end;
  grip.onkeydown = ({ key }) => key !== "Escape" || end();
}
