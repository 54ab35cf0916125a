// The user's work, kept in the browser's own storage and shared in links.
import { get, update } from "idb-keyval";
import { fromBase64, pack, toBase64, unpack } from "./bytes";
import { tell } from "./dom";
import { decode, encode, type Files, type Plan, type Request } from "./protocol";

export interface Work {
  name: string;
  model: string;
  files: Files;
  plan: Plan | null;
}

const MOST_EARLIER = 12;
const LONGEST_LINK = 1e6;

export const work: Work = { name: "", model: "", files: {}, plan: null };

export function request(command: string, more: Partial<Request> = {}): Request {
  return { command, model: work.model, files: work.files, ...more };
}

export const planBytes = (plan: Plan): Uint8Array => encode(JSON.stringify(plan));

function isSame(a: Work, b: Work): boolean {
  const hasFile = ([name, bytes]: [string, Uint8Array]): boolean => {
    const other = b.files[name];
    return other?.length === bytes.length && bytes.every((byte, at) => byte === other[at]);
  };
  const hasPlan = JSON.stringify(a.plan?.batches) === JSON.stringify(b.plan?.batches);
  return a.model === b.model && hasPlan && Object.entries(a.files).every(hasFile);
}

function warnOfStorage(): void {
  tell("This browser will not keep your work. Download the model and the plan before you leave.", true);
}

const TAB = crypto.getRandomValues(new Uint32Array(2)).join();

/** What another tab has saved meanwhile is shelved, not overwritten. */
export async function save(): Promise<void> {
  let others: Work | undefined;
  const replace = (stored?: Work & { tab: string }): Work & { tab: string } => {
    others = stored?.tab === TAB ? undefined : stored;
    return { ...work, tab: TAB };
  };
  await update("work", replace).catch(warnOfStorage);
  if (others && !isSame(others, work)) await shelve(others);
}

export const savedWork = (): Promise<Work | undefined> => get<Work>("work").catch(() => undefined);
export const earlierWork = async (): Promise<Work[]> => (await get<Work[]>("earlier").catch(() => [])) ?? [];

/** Keeps work that is about to be replaced. */
export function shelve(old: Work): Promise<void> {
  const isOther = (kept: Work): boolean => !isSame(kept, old);
  const add = (list: Work[] = []): Work[] => [old, ...list.filter(isOther)].slice(0, MOST_EARLIER);
  return update<Work[]>("earlier", add).catch(warnOfStorage);
}

/** A fragment is never sent to a server. Null if the work is too large for one. */
export async function link(): Promise<string | null> {
  const files = Object.entries(work.files).map(([name, bytes]) => [name, toBase64(bytes)]);
  const packed = await pack(encode(JSON.stringify({ name: work.name, model: work.model, files })));
  return packed.length > LONGEST_LINK ? null : `${location.href.split("#")[0]}#${packed}`;
}

export async function workInLink(fragment: string): Promise<Work> {
  const { name, model, files } = JSON.parse(decode(await unpack(fragment)));
  if (typeof name !== "string" || typeof model !== "string") throw new Error("it holds no model");
  const entries = (files as [string, string][]).map(([own, text]) => [own, fromBase64(text)]);
  return { name, model, files: Object.fromEntries(entries), plan: null };
}
