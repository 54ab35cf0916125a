// Turns the pointer and the keys on the chart into selections and edits.
import type { Chart } from "./chart";
import { moveBatch, moveOrder, type Place, togglePin } from "./edits";
import type { Batch, Plan } from "./protocol";

export interface Editing {
  select(batch: Batch | null): void;
  /** Says what a plan would break and cost, without taking it. */
  preview(plan: Plan): void;
  /** `place` is where the selection goes. */
  commit(plan: Plan, place: Place): void;
}

const DRAG_PIXELS = 4;
const SNAP_PIXELS = 6;
export const ORDER_TYPE = "application/x-batchwright-order";

// A start snaps to another batch's end, or else to a round time.
function placeAt(chart: Chart, time: number, y: number): Place | null {
  const unit = chart.unitAt(y);
  const reach = SNAP_PIXELS * chart.timePerPixel;
  const end = chart.plan.batches.find(
    (b) => b !== chart.selected && Math.abs((b.end ?? 0) - time) < reach,
  )?.end;
  return unit ? { ...unit, start: Math.max(0, end ?? chart.axis.snap(time, chart.axis.step(reach))) } : null;
}

function drag(chart: Chart, editing: Editing, down: PointerEvent): void {
  const { canvas } = chart;
  const batch = chart.batchAt(down.offsetX, down.offsetY) ?? null;
  editing.select(batch);
  canvas.setPointerCapture(down.pointerId);
  let lastX = down.offsetX;
  canvas.onpointermove = ({ offsetX, offsetY }) => {
    if (!batch) chart.pan(lastX - offsetX);
    lastX = offsetX;
    if (!batch || Math.hypot(offsetX - down.offsetX, offsetY - down.offsetY) < DRAG_PIXELS) return;
    chart.ghost = placeAt(chart, batch.start + (offsetX - down.offsetX) * chart.timePerPixel, offsetY);
    if (chart.ghost) editing.preview(moveBatch(chart.plan, batch, chart.ghost));
    chart.redraw();
  };
  canvas.onlostpointercapture = () => {
    const place = chart.ghost;
    chart.ghost = canvas.onpointermove = null;
    if (batch && place) editing.commit(moveBatch(chart.plan, batch, place), place);
  };
}

function neighbour(chart: Chart, lanes: number, places: number): Batch | undefined {
  const { selected, plan } = chart;
  if (!selected) return plan.batches[0];
  const direction = lanes || places;
  for (let lane = chart.laneOf(selected) + lanes; chart.units[lane]; lane += direction) {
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

/** Returns whether the key means something. */
function press(chart: Chart, editing: Editing, { key, shiftKey }: KeyboardEvent): boolean {
  const { selected, plan } = chart;
  const arrow = ARROWS[key];
  if (arrow && shiftKey && selected) {
    const step = chart.axis.step(2 * SNAP_PIXELS * chart.timePerPixel);
    const { machine, unit } = chart.units[chart.laneOf(selected) + arrow[0]] ?? selected;
    const place = {
      machine,
      unit,
      start: Math.max(0, Number((selected.start + arrow[1] * step).toFixed(6))),
    };
    editing.commit(moveBatch(plan, selected, place), place);
  } else if (arrow) {
    editing.select(neighbour(chart, ...arrow) ?? selected);
    if (chart.selected) chart.reveal(chart.selected);
  } else if (key === "p" && selected) editing.commit(togglePin(plan, selected), selected);
  else if (key === "+" || key === "-") chart.zoom(key === "+" ? 1.5 : 1 / 1.5);
  else return false;
  return true;
}

export function listen(chart: Chart, editing: Editing): void {
  const { canvas } = chart;
  canvas.onpointerdown = (event) => drag(chart, editing, event);
  canvas.onkeydown = (event) => event.ctrlKey || event.metaKey || !press(chart, editing, event);
  canvas.onwheel = (event) => {
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (event.ctrlKey || event.metaKey) chart.zoom(Math.exp(-event.deltaY / 300), event.offsetX);
    else if (isSideways) chart.pan(event.deltaX || event.deltaY);
    else return;
    event.preventDefault();
  };
  canvas.ondrop = ({ dataTransfer, offsetX, offsetY }) => {
    const index = dataTransfer?.getData(ORDER_TYPE);
    const target = chart.batchAt(offsetX, offsetY) ?? placeAt(chart, chart.timeAt(offsetX), offsetY);
    if (index && target && chart.selected)
      editing.commit(moveOrder(chart.plan, chart.selected, Number(index), target), target);
  };
}
