// The open shop, and the steps that lead back and forth from it.
import { BLANK_SHOP, type Options, type Shop } from "./shop";

/** To take a step is to exchange these values with the shop's. */
export interface Step {
  label: string;
  values: Partial<Shop>;
}

export interface Work {
  id: string;
  shop: Shop;
  undo: Step[];
  redo: Step[];
}

export type Cause = "opened" | "changed" | "typed";

const MOST_STEPS = 200;
const listeners: ((cause: Cause) => void)[] = [];
let lastGesture: unknown;

export let work: Work = { id: "", shop: BLANK_SHOP, undo: [], redo: [] };

export const onChange = (listener: (cause: Cause) => void): unknown => listeners.push(listener);

function publish(next: Work, cause: Cause, gesture?: unknown): void {
  work = next;
  lastGesture = gesture;
  for (const listener of listeners) listener(cause);
}

function currentValues(like: Partial<Shop>): Partial<Shop> {
  const fields = Object.keys(like) as (keyof Shop)[];
  return Object.fromEntries(fields.map((field) => [field, work.shop[field]]));
}

export const open = (next: Work): void => publish(next, "opened");

/** Consecutive changes of one gesture, such as a search's plans, are undone together. */
export function change(label: string, wanted: Partial<Shop>, gesture?: unknown): void {
  const differs = ([field, value]: [string, unknown]): boolean => work.shop[field as keyof Shop] !== value;
  const values: Partial<Shop> = Object.fromEntries(Object.entries(wanted).filter(differs));
  if (Object.keys(values).length === 0) return;
  const goesOn = gesture !== undefined && gesture === lastGesture;
  const step = { label, values: { ...currentValues(values), ...(goesOn ? work.undo.at(-1)?.values : {}) } };
  const undo = [...(goesOn ? work.undo.slice(0, -1) : work.undo), step].slice(-MOST_STEPS);
  publish({ ...work, shop: { ...work.shop, ...values }, undo, redo: [] }, "changed", gesture);
}

export function changeOptions(label: string, values: Partial<Options>, gesture?: unknown): void {
  const options = { ...work.shop.options, ...values };
  if (JSON.stringify(options) !== JSON.stringify(work.shop.options)) change(label, { options }, gesture);
}

/** Typing is undone in its editor alone. */
export const type = (values: Partial<Shop>): void =>
  publish({ ...work, shop: { ...work.shop, ...values } }, "typed");

export function travel(direction: "undo" | "redo"): void {
  const step = work[direction].at(-1);
  if (!step) return;
  const opposite = direction === "undo" ? "redo" : "undo";
  const stepBack = { label: step.label, values: currentValues(step.values) };
  const steps = { [direction]: work[direction].slice(0, -1), [opposite]: [...work[opposite], stepBack] };
  publish({ ...work, ...steps, shop: { ...work.shop, ...step.values } }, "changed");
}
