// Changes to a plan's data. Whether the result keeps the rules is for the engine to say.
import type { Batch, Item, Plan, State, UnitKey } from "../engine/results";
import { Axis } from "./axis";

export interface Place extends UnitKey {
  start: number;
}

/** Without a start, the engine plans it again; without an end, it has its usual length. */
type EditedBatch = UnitKey & Partial<Pick<Batch, "start" | "end" | "state" | "fixed">> & { orders: Item[] };

export interface Edit {
  label: string;
  plan: Omit<Plan, "batches"> & { batches: EditedBatch[] };
  /** The batch to select afterwards. */
  edited: EditedBatch;
}

/** The engine takes each unit's batches in the order given. */
function replacing(plan: Plan, gone: (Batch | Place)[], fresh: EditedBatch[], start: number): Edit["plan"] {
  const kept = plan.batches.filter((batch) => !gone.includes(batch));
  const batches = [...fresh, ...kept].filter((batch) => batch.orders.length > 0);
  return { ...plan, batches: batches.sort((a, b) => (a.start ?? start) - (b.start ?? start)) };
}

const placed = ({ machine, unit, start }: Place, orders: Item[], fixed?: boolean): EditedBatch => ({
  machine,
  unit,
  start,
  fixed,
  orders,
});

export function moveBatch(plan: Plan, batch: Batch, place: Place): Edit {
  const edited = placed(place, batch.orders, batch.fixed);
  return { label: "Move a batch", plan: replacing(plan, [batch], [edited], 0), edited };
}

export function moveOrder(plan: Plan, from: Batch, index: number, to: Batch | Place): Edit {
  const { orders = [], fixed } = to as Partial<Batch>;
  const left = placed(from, from.orders.toSpliced(index, 1), from.fixed);
  const edited = placed(to, [...orders, ...from.orders.slice(index, index + 1)], fixed);
  return { label: "Move an order", plan: replacing(plan, [from, to], [left, edited], 0), edited };
}

export function togglePin(plan: Plan, batch: Batch): Edit {
  const edited = { ...batch, fixed: !batch.fixed };
  const batches = plan.batches.map((own) => (own === batch ? edited : own));
  return { label: batch.fixed ? "Unpin" : "Pin", plan: { ...plan, batches }, edited };
}

/** What the floor reports of a load; nothing if it has not started. */
export type Outcome = { state: State; start: number; end: number } | null;

const withoutStates = (orders: Item[]): Item[] => orders.map((item) => ({ ...item, state: undefined }));

export function markLoad(plan: Plan, batch: Batch, outcome: Outcome): Edit {
  const edited = {
    machine: batch.machine,
    unit: batch.unit,
    ...outcome,
    orders: withoutStates(batch.orders),
  };
  return { label: "Mark a load", plan: replacing(plan, [batch], [edited], batch.start), edited };
}

/**
 * The text to keep. What has only been taken to have run, because now is later than when the plan was made,
 * stays open: a load that is marked late may yet show that the next one could not start.
 */
export function editedSource({ plan, edited }: Edit, source: string): string {
  const original: Plan = JSON.parse(source);
  // Dates count, since the model's clock may have been moved.
  const timeOf = (date?: string, time = 0): number => (date ? new Axis(plan.clock).time(date) : time);
  const identity = ({ machine, unit, start, start_date }: Partial<Batch>): string =>
    JSON.stringify([machine, unit, timeOf(start_date, start)]);
  const now = timeOf(original.now_date, original.now);
  const recorded = new Set(original.batches.filter((batch) => batch.state).map(identity));
  const isInferred = (batch: EditedBatch): boolean =>
    batch.state !== undefined &&
    batch !== edited &&
    (batch.start ?? 0) >= now &&
    !recorded.has(identity(batch));
  const reopened = ({ machine, unit, start, orders }: EditedBatch): EditedBatch => ({
    machine,
    unit,
    start,
    orders: withoutStates(orders),
  });
  const batches = plan.batches.map((batch) => (isInferred(batch) ? reopened(batch) : batch));
  const moment = now > 0 ? { now, now_date: original.now_date } : { now: undefined, now_date: undefined };
  return JSON.stringify({ ...plan, ...moment, batches });
}
