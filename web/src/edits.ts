// Changes to a plan's data. Whether the result keeps the rules is for the engine to say.
import type { Batch, Plan } from "./protocol";

export interface Place {
  machine: string;
  unit: number;
  start: number;
}

/** The engine works out ends and dates anew, and takes each unit's batches in the order given. */
function withBatches(plan: Plan, batches: Batch[], edited: Batch[]): Plan {
  const fresh = edited.map(({ machine, unit, start, fixed, orders }) => ({
    machine,
    unit,
    start,
    fixed,
    orders,
  }));
  const all = [...fresh, ...batches].filter((batch) => batch.orders.length > 0);
  return { ...plan, batches: all.sort((a, b) => a.start - b.start) };
}

const without = (plan: Plan, ...gone: (Batch | Place)[]): Batch[] =>
  plan.batches.filter((b) => !gone.includes(b));

const isPast = (batch: Batch | Place): boolean => "state" in batch;

export function moveBatch(plan: Plan, batch: Batch, place: Place): Plan {
  if (isPast(batch)) return plan;
  return withBatches(plan, without(plan, batch), [{ ...batch, ...place }]);
}

export function moveOrder(plan: Plan, from: Batch, index: number, to: Batch | Place): Plan {
  if (isPast(from) || isPast(to)) return plan;
  const moved = from.orders.slice(index, index + 1);
  const left = { ...from, orders: from.orders.filter((_, at) => at !== index) };
  const joined = { ...to, orders: [...("orders" in to ? to.orders : []), ...moved] };
  return to === from ? plan : withBatches(plan, without(plan, from, to), [left, joined]);
}

export function togglePin(plan: Plan, batch: Batch): Plan {
  return { ...plan, batches: plan.batches.map((b) => (b === batch ? { ...b, fixed: !b.fixed } : b)) };
}
