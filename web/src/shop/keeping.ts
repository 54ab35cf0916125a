// Opens shops, and stores the open one after every change. Each tab has its own.
import { track } from "../actions";
import { byId, tell } from "../dom";
import { exampleShop, FIRST_EXAMPLE, isStillExample } from "./examples";
import * as shelf from "./shelf";
import type { Shop } from "./shop";
import { change, onChange, open, type Work, work } from "./store";

const TAB_KEY = "open shop";

/** Where this tab's work is stored, and what it last read or wrote there. */
const stored = new Map<string, { entry: shelf.Entry; work: Work }>();
const unsaved = new Map<string, Work>();
let saving = Promise.resolve();
let hasAskedToPersist = false;

export const storedId = (): string => stored.get(work.id)?.entry.id ?? work.id;

function showStorage(works: boolean): void {
  byId("unsaved").hidden = works;
  window.onbeforeunload = works ? null : (event) => event.preventDefault();
}

async function write(own: Work): Promise<void> {
  const last = stored.get(own.id);
  const example = (await isStillExample(own.shop)) ? own.shop.origin : "";
  const id = last?.entry.id ?? own.id;
  const { name } = own.shop;
  const entry = { id, name, changed: Date.now(), revision: shelf.newId(), example, isDeleted: false };
  const hasNewSteps = own.undo !== last?.work.undo || own.redo !== last?.work.redo;
  const isContested = !(await shelf.write(entry, own, hasNewSteps, last?.entry.revision));
  if (isContested) {
    entry.id = shelf.newId();
    await shelf.write(entry, own, true);
  }
  stored.set(own.id, { entry, work: own });
  if (own.id === work.id) sessionStorage.setItem(TAB_KEY, entry.id);
  if (isContested && !example && own.id === work.id) {
    change("Rename", { name: `${name} (second version)` });
    tell(`Another tab has changed “${name}” too. Both versions are kept, under Shops.`);
  }
  if (!example && !hasAskedToPersist) navigator.storage?.persist();
  hasAskedToPersist ||= !example;
}

// Changes that come during a write are stored together by the next.
async function writeUnsaved(): Promise<void> {
  for (const [id, own] of unsaved) {
    unsaved.delete(id);
    await write(own).then(
      () => showStorage(true),
      () => showStorage(false),
    );
  }
}

onChange(() => {
  if (stored.get(work.id)?.work === work) return;
  unsaved.set(work.id, work);
  saving = track(saving.then(writeUnsaved));
});

export async function storedShops(): Promise<shelf.Entry[]> {
  await saving;
  return shelf.entries().catch(() => []);
}

/** Returns false if there is no such shop. */
export async function openStored(id: string): Promise<boolean> {
  await saving;
  const found = await shelf.read(id);
  if (!found) return false;
  stored.set(id, found);
  sessionStorage.setItem(TAB_KEY, id);
  open(found.work);
  return true;
}

export const openNew = (shop: Shop): void => open({ id: shelf.newId(), shop, undo: [], redo: [] });

export async function openExample(path: string): Promise<void> {
  const kept = (await storedShops()).find((entry) => entry.example === path);
  if (!kept || !(await openStored(kept.id))) openNew(await exampleShop(path));
}

async function openLatest(): Promise<boolean> {
  const migrated = await shelf.migrate();
  const latest = (await storedShops()).find((entry) => !entry.isDeleted);
  for (const id of [migrated, sessionStorage.getItem(TAB_KEY), latest?.id])
    if (id && (await openStored(id))) return true;
  return false;
}

export async function resume(): Promise<void> {
  if (!(await openLatest().catch(() => false))) await openExample(FIRST_EXAMPLE);
}
