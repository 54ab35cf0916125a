// What the engine says of the open shop. The page shows nothing of a model or a plan but this.
import { track } from "../actions";
import { checksum } from "../bytes";
import { type Diagnostic, parsed } from "../engine/protocol";
import type { Explanation, Outline, Plan } from "../engine/results";
import { service } from "../engine/workers";
import { ofModel, showing } from "./requests";
import type { Shop } from "./shop";
import { onChange, work } from "./store";

export interface Reading {
  outline: Outline;
  /** Null if the model has errors. */
  explanation: Explanation | null;
  diagnostics: Diagnostic[];
  /** Differs between shops whose models or files mean different things. */
  basis: string;
}

export interface Check {
  /** Null if the model or the plan cannot be read. */
  plan: Plan | null;
  diagnostics: Diagnostic[];
}

export interface Snapshot {
  id: string;
  shop: Shop;
  reading: Reading;
  /** Null if the shop has no plan. */
  check: Check | null;
}

const TYPING_PAUSE_MS = 200;
const NO_OUTLINE: Outline = { fingerprint: "", params: [], machines: [], columns: [] };
const listeners: ((snapshot: Snapshot) => void)[] = [];

export const areSame = (a: unknown[], b: unknown[]): boolean =>
  a.length === b.length && a.every((value, index) => value === b[index]);

export const modelInputs = (shop: Shop): unknown[] => [shop.name, shop.model, shop.files, shop.now];
export const planInputs = (shop: Shop): unknown[] => [
  ...modelInputs(shop),
  shop.plan?.source,
  shop.plan?.before,
];

/** Remembers the answer for the latest inputs. */
function remembering<Answer>(
  inputsOf: (shop: Shop) => unknown[],
  answer: (shop: Shop) => Answer,
): (shop: Shop) => Answer {
  let last: { inputs: unknown[]; answer: Answer } | undefined;
  return (shop) => {
    const inputs = inputsOf(shop);
    if (!last || !areSame(inputs, last.inputs)) last = { inputs, answer: answer(shop) };
    return last.answer;
  };
}

export const readModel = remembering(modelInputs, async (shop): Promise<Reading> => {
  const outline = parsed<Outline>(await service.ask(ofModel(shop, "outline"))) ?? NO_OUTLINE;
  const reply = await service.ask(ofModel(shop, "explain", { format: "json" }));
  const sums = Object.values(shop.files).map(checksum).sort();
  const basis = [outline.fingerprint, ...sums].join(" ");
  return { outline, explanation: parsed(reply), diagnostics: reply.diagnostics, basis };
});

export const checkPlan = remembering(planInputs, async (shop): Promise<Check> => {
  const reply = await service.ask(showing(shop, "json", [["chart", ""]]));
  return { plan: parsed(reply), diagnostics: reply.diagnostics };
});

export const onSnapshot = (listener: (snapshot: Snapshot) => void): unknown => listeners.push(listener);

let published: Snapshot | undefined;
let latest: Promise<Snapshot>;

async function catchUp(): Promise<Snapshot> {
  while (published?.shop !== work.shop || published.id !== work.id) {
    const { id, shop } = work;
    const snapshot = {
      id,
      shop,
      reading: await readModel(shop),
      check: shop.plan && (await checkPlan(shop)),
    };
    // A search may change the plan faster than it is checked, and must still be seen to advance.
    if (id !== work.id || !areSame(modelInputs(shop), modelInputs(work.shop))) continue;
    published = snapshot;
    for (const listener of listeners) listener(snapshot);
  }
  return published;
}

/** Of the shop as it is now. */
export function snapshot(): Promise<Snapshot> {
  latest = track(Promise.allSettled([latest]).then(catchUp));
  return latest;
}

onChange((cause) => {
  if (cause !== "typed") return snapshot();
  const typed = work;
  const pause = new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
  return track(pause.then(() => (work === typed ? snapshot() : null)));
});
