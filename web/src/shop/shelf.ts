// The shops in the browser's storage. Each has an entry, which is all that a list of them reads.
import { createStore, get, getMany, keys, promisifyRequest, update } from "idb-keyval";
import type { Files } from "../engine/protocol";
import { BLANK_SHOP, givenPlan, type Shop } from "./shop";
import type { Step, Work } from "./store";

export interface Entry {
  id: string;
  name: string;
  /** In milliseconds since 1970; 0 if it is not known. */
  changed: number;
  /** Each write has its own, so that a tab can tell whether another has written. */
  revision: string;
  /** The path of the example, while the shop is still that. */
  example: string;
  isDeleted: boolean;
}

/** As the first release of the page stored it. */
interface WorkOfFormat1 {
  name: string;
  model: string;
  files: Files;
  plan: object | null;
}

const MOST_HISTORY_BYTES = 20e6;
const storage = createStore("keyval-store", "keyval");

export const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

export async function entries(): Promise<Entry[]> {
  const names = (await keys<string>(storage)).filter((key) => key.startsWith("entry/"));
  const found = (await getMany<Entry>(names, storage)).filter((entry) => entry !== undefined);
  return found.sort((a, b) => b.changed - a.changed);
}

export async function read(id: string): Promise<{ work: Work; entry: Entry } | null> {
  const [entry, shop, steps] = await getMany([`entry/${id}`, `shop/${id}`, `steps/${id}`], storage);
  return entry ? { entry, work: { id, shop, undo: [], redo: [], ...steps } } : null;
}

function sizeOf({ values: { model = "", files = {}, plan } }: Step): number {
  const parts = [model, plan?.source ?? "", plan?.before ?? "", ...Object.values(files)];
  return parts.reduce((sum, part) => sum + part.length, 0);
}

// The nearest step is kept whatever its size.
function nearestSteps(steps: Step[]): Step[] {
  let size = 0;
  const firstDropped = steps.findLastIndex((step, index) => {
    size += sizeOf(step);
    return size > MOST_HISTORY_BYTES && index < steps.length - 1;
  });
  return steps.slice(firstDropped + 1);
}

/** Writes nothing, and returns false, if the stored revision is not the expected one. */
export function write(entry: Entry, work: Work, hasNewSteps: boolean, expected?: string): Promise<boolean> {
  return storage("readwrite", async (table) => {
    const stored: Entry | undefined = await promisifyRequest(table.get(`entry/${entry.id}`));
    if (stored && stored.revision !== expected) return false;
    table.put(entry, `entry/${entry.id}`);
    table.put(work.shop, `shop/${entry.id}`);
    if (hasNewSteps || !stored)
      table.put({ undo: nearestSteps(work.undo), redo: nearestSteps(work.redo) }, `steps/${entry.id}`);
    await promisifyRequest(table.transaction);
    return true;
  });
}

export const setDeleted = (entry: Entry, isDeleted: boolean): Promise<void> =>
  update<Entry>(`entry/${entry.id}`, (stored = entry) => ({ ...stored, isDeleted }), storage);

export const erase = (id: string): Promise<void> =>
  storage("readwrite", (table) => {
    for (const kind of ["entry", "shop", "steps"]) table.delete(`${kind}/${id}`);
    return promisifyRequest(table.transaction);
  });

/** Turns the first release's work into shops, in one transaction. Returns the id of the one that was open. */
export async function migrate(): Promise<string | undefined> {
  if (!(await get("work", storage)) && !(await get("earlier", storage))) return undefined;
  return storage("readwrite", async (table) => {
    const current: WorkOfFormat1 | undefined = await promisifyRequest(table.get("work"));
    const earlier: WorkOfFormat1[] = (await promisifyRequest(table.get("earlier"))) ?? [];
    const ids = [...(current ? [current] : []), ...earlier].map(({ name, model, files, plan }) => {
      const shop: Shop = { ...BLANK_SHOP, name, model, files, plan: plan && givenPlan(JSON.stringify(plan)) };
      const entry: Entry = {
        id: newId(),
        name,
        changed: 0,
        revision: newId(),
        example: "",
        isDeleted: false,
      };
      table.put(entry, `entry/${entry.id}`);
      table.put(shop, `shop/${entry.id}`);
      return entry.id;
    });
    table.delete("work");
    table.delete("earlier");
    await promisifyRequest(table.transaction);
    return ids[0];
  });
}
