// Runs a search, and puts what it finds into the store.
import { ask } from "../dialog";
import { byId, describe, el, tell, tellOfErrors } from "../dom";
import type { Plan } from "../engine/results";
import { Search } from "../engine/search";
import { methodOptions, ofModel, ofPlan } from "../shop/requests";
import type { Finding, Shop } from "../shop/shop";
import { type Snapshot, snapshot } from "../shop/snapshot";
import { change, onChange, work } from "../shop/store";
import { dateInWords, presentMoment } from "./axis";

const MOST_CORES = 8;
const INTERIM_MS = 400;
const FACTS_OF_A_SEARCH = ["Method", "Your file", "Note", "Time"];

let running: { search: Search; keep: () => void; end: () => void } | null = null;
/** The moments from which the user wants to plan, although their day has passed. */
const keptMoments = new Set<string>();

export const isSearching = (): boolean => running !== null;

/** As the engine reads it; empty at time 0. */
export const momentOf = ({ now, now_date }: Plan): string => (now ? (now_date ?? `${now}`) : "");

export function stopSearch(): void {
  running?.keep();
  running?.end();
}

onChange((cause) => cause === "opened" && running?.end());

function findingOf({ bound, diagnostics }: Search, plan: Plan): Finding {
  const facts = plan.quality.filter(([name]) => FACTS_OF_A_SEARCH.includes(name));
  const conflict = (plan.conflict ?? []).map(({ line, text }) => (line ? `Line ${line}: ${text}` : text));
  const notices = diagnostics.filter((found) => !found.file).map(describe);
  const ofAlgebra = diagnostics.filter((found) => found.file?.endsWith(".mod")).map(describe);
  const notes = [...conflict, ...(plan.missed ?? []), ...ofAlgebra, ...(plan.warnings ?? notices)];
  return { status: plan.status, bound, facts, notes };
}

function changesFrom(search: Search, { shop, reading }: Snapshot, isReplan: boolean): Partial<Shop> {
  if (!search.best) return {};
  const { plan, text } = search.best;
  const finding = findingOf(search, plan);
  if (plan.status !== "optimal" && plan.status !== "feasible")
    return { refusal: { ...finding, basis: { model: reading.basis, now: shop.now } } };
  const basis = { model: reading.basis, now: plan.now ?? 0 };
  const before = isReplan ? (shop.plan?.source ?? null) : null;
  const now = work.shop.now === shop.now ? momentOf(plan) : work.shop.now;
  return { plan: { source: text, before, basis, finding }, refusal: null, now };
}

function showRunning(isRunning: boolean): void {
  byId("running").hidden = !isRunning;
  byId("stop").ariaDisabled = `${!isRunning}`;
  byId("solve").ariaDisabled = byId("replan").ariaDisabled = `${isRunning}`;
}

function start(from: Snapshot, isReplan: boolean): void {
  const { shop } = from;
  const request = (isReplan ? ofPlan : ofModel)(shop, "solve", {
    options: [...methodOptions(shop), ["chart", ""]],
  });
  const cores = shop.options.method === "auto" ? Math.min(navigator.hardwareConcurrency || 1, MOST_CORES) : 1;
  const search = new Search(request, cores);
  let kept: unknown[] = [];
  const keep = (): void => {
    const found = [search.best, search.bound, search.diagnostics];
    if (found.some((part, index) => part !== kept[index]))
      change(isReplan ? "Replan" : "Solve", changesFrom(search, from, isReplan), search);
    kept = found;
  };
  const timer = setInterval(keep, INTERIM_MS);
  const end = (): void => {
    clearInterval(timer);
    search.stop();
    running = null;
    showRunning(false);
  };
  running = { search, keep, end };
  showRunning(true);
  search.finished.then(() => {
    if (running?.search !== search) return;
    stopSearch();
    if (!search.best) tellOfErrors(search.diagnostics);
  });
}

/** Offers to plan from the present if the shop's moment lies on an earlier day. Returns false after Cancel. */
async function settleMoment({ id, shop, reading, check }: Snapshot): Promise<boolean> {
  const planned = check?.plan?.now_date ?? (shop.now || reading.outline.clock_start) ?? "";
  const present = presentMoment();
  const isOutdated = /^\d{4}-/.test(planned) && planned.slice(0, 10) < present.slice(0, 10);
  const isJustChosen = shop.now !== "" && work.undo.at(-1)?.label === "Set now";
  if (shop.origin || !isOutdated || isJustChosen || keptMoments.has(`${id} ${planned}`)) return true;
  const [fromPresent, fromPlanned] = [present, planned].map((date) => `Plan from ${dateInWords(date)}`);
  const words = "This shop's “Now” lies on an earlier day. Nothing new is planned to start before it.";
  const answer = await ask("From when?", [el("p", {}, words)], [`${fromPresent}`, `${fromPlanned}`]);
  if (answer === fromPresent) change("Set now", { now: present });
  if (answer === fromPlanned) keptMoments.add(`${id} ${planned}`);
  return answer !== "";
}

function hasPinsOrPast({ shop, check }: Snapshot): boolean {
  if (!shop.plan) return false;
  // The plan's own text still tells if the engine cannot match it with the model.
  const { now, batches = [] }: Partial<Plan> = check?.plan ?? JSON.parse(shop.plan.source);
  return Boolean(now) || batches.some((batch) => batch.fixed || batch.state);
}

/** Pins and the past are always kept. A replan also keeps whatever else need not move. */
export async function solve(wantsReplan = false): Promise<void> {
  if (running || !(await settleMoment(await snapshot()))) return;
  const current = await snapshot();
  tell();
  start(current, hasPinsOrPast(current) || (wantsReplan && current.shop.plan !== null));
}
