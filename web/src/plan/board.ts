// The tab Plan: the verdict, the chart and its tools.
import { act, track } from "../actions";
import { byId, el, fill, tell, tellOfErrors } from "../dom";
import type { Batch, Plan } from "../engine/results";
import type { Shop } from "../shop/shop";
import { checkPlan, onSnapshot, type Snapshot, snapshot } from "../shop/snapshot";
import { change, onChange, work } from "../shop/store";
import { presentMoment } from "./axis";
import { batchPanel } from "./batch-panel";
import { Chart, isSameUnit } from "./chart";
import { closeUnit } from "./closing";
import { type Edit, editedSource, type Place } from "./edits";
import { type Editing, type Editor, listen } from "./gestures";
import { COLOURS } from "./painter";
import { isSearching, momentOf, solve, stopSearch } from "./solving";
import { account, faults, headline, outlook, standing } from "./verdict";
import { explainOrder } from "./why";

const ZOOM_STEP = 1.6;
/** As a share of what is to come. */
const PAST_SHOWN = 1;
const LEGEND = {
  planned: "planned",
  running: "running",
  past: "has run",
  broken: "breaks a rule",
  closed: "closed",
  unattended: "no loading",
} as const;

const withEdit = (shop: Shop, edit: Edit): Shop => ({
  ...shop,
  plan: shop.plan && { ...shop.plan, source: editedSource(edit, shop.plan.source), finding: null },
});

/** The batch of a new plan that stands for one of an old plan. */
function successor(plan: Plan, old: Edit["edited"] | null): Batch | null {
  if (!old) return null;
  const { name, step, part, copy } = old.orders.at(-1) ?? {};
  const holders = plan.batches.filter(({ orders }) =>
    orders.some((own) => own.name === name && own.step === step && own.part === part && own.copy === copy),
  );
  const onUnit = holders.filter((batch) => isSameUnit(batch, old));
  return onUnit.find((batch) => batch.start === old.start) ?? onUnit[0] ?? null;
}

export class Board implements Editing {
  private readonly chart = new Chart(byId<HTMLCanvasElement>("chart"));
  private readonly find = byId<HTMLInputElement>("find");
  private shown: Snapshot | null = null;
  /** Of the plan that is drawn. It stays while the model has an error. */
  private drawnSource: string | undefined;
  /** Until the user scrolls or zooms, the chart follows each new plan. */
  private fittedView: [from: number, span: number] | null = null;
  private selectedNext: Edit["edited"] | null = null;
  private previewed: Edit | null = null;
  private isPreviewing = false;

  constructor() {
    const { chart } = this;
    const now = byId<HTMLInputElement>("now");
    listen(chart, this);
    byId("zoom-in").onclick = () => chart.zoom(ZOOM_STEP);
    byId("zoom-out").onclick = () => chart.zoom(1 / ZOOM_STEP);
    byId("fit").onclick = () => this.fit();
    byId("replan").onclick = () => act(() => solve(true));
    byId("close-unit").onclick = () => act(() => closeUnit(chart));
    byId("present").onclick = () => act(() => change("Set now", { now: presentMoment() }));
    byId("discard").onclick = () => act(() => this.discard());
    now.onchange = () => change("Set now", { now: now.value.trim() });
    this.find.oninput = () => this.follow(this.find.value);
    this.showLegend();
    onChange((cause) => {
      if (cause === "opened" || document.activeElement !== now) now.value = work.shop.now;
      if (cause === "opened") this.find.value = "";
    });
    onSnapshot((current) => this.show(current));
  }

  follow(name: string): void {
    this.find.value = name;
    this.explain();
    const [first] = this.chart.route();
    if (first) this.chart.reveal(first.start);
  }

  select(batch: Batch | null): void {
    const { chart } = this;
    const table = this.shown?.reading.outline.progress;
    const progress = table ? (table.file ?? "the model's progress table") : null;
    chart.selected = batch;
    chart.redraw();
    fill(
      byId("batch"),
      ...batchPanel({ chart, editing: this, follow: (name) => this.follow(name), progress }),
    );
  }

  mayMove(...batches: (Batch | Place)[]): boolean {
    const isPast = batches.some((batch) => "state" in batch);
    if (isPast) tell("That load has run, so it stays where it is. Select it to mark how it ran.");
    else if (isSearching()) tell("The search is still changing the plan. Press Stop to edit it.");
    return !isPast && !isSearching();
  }

  async preview(edit: Edit | null): Promise<void> {
    this.previewed = edit;
    if (!edit) return this.showStanding();
    if (this.isPreviewing) return;
    this.isPreviewing = true;
    const { plan: checked } = await track(checkPlan(withEdit(work.shop, edit)));
    this.isPreviewing = false;
    if (this.previewed !== edit) return this.preview(this.previewed);
    this.showStanding(checked ? outlook(checked, this.chart.plan) : "It cannot go here.");
  }

  commit(editor: Editor): void {
    act(async () => {
      if (!this.mayMove()) return;
      const { shop, check } = await snapshot();
      const edit = check?.plan && this.chart.selected && editor(check.plan, this.chart.selected);
      if (!edit) return;
      const edited = withEdit(shop, edit);
      const { plan, diagnostics } = await checkPlan(edited);
      if (!plan) return tellOfErrors(diagnostics);
      this.selectedNext = edit.edited;
      change(edit.label, { plan: edited.plan, refusal: null });
    });
  }

  private discard(): void {
    stopSearch();
    change("Discard the plan", { plan: null, refusal: null });
  }

  /** Once there is a past, most of the chart is for what is still to come. */
  private fitRemainder(): void {
    const { plan, now } = this.chart;
    const last = plan.batches.reduce((most, batch) => Math.max(most, batch.end), now);
    const recent = plan.batches.filter((batch) => batch.end >= now - (last - now) * PAST_SHOWN);
    this.fit(recent.length > 0 ? recent : plan.batches);
  }

  private fit(batches = this.chart.plan.batches): void {
    this.chart.fit(batches);
    this.fittedView = [this.chart.from, this.chart.span];
  }

  private explain(): void {
    const { shown } = this;
    const words = shown?.check?.plan ? this.find.value.trim() : "";
    if (shown) track(explainOrder(this.chart, shown.shop, words, (name) => this.follow(name)));
  }

  private showLegend(): void {
    const entries = Object.entries(LEGEND).map(([kind, words]) => {
      const swatch = el("i");
      swatch.style.background = COLOURS[kind as keyof typeof LEGEND];
      return el("span", {}, swatch, words);
    });
    byId("legend").prepend(...entries);
  }

  private showStanding(words = this.shown ? standing(this.shown) : ""): void {
    byId("standing").textContent = byId("standing").title = words;
  }

  private draw(plan: Plan, isAnother: boolean): void {
    const { chart } = this;
    const isFitted = this.fittedView?.[0] === chart.from && this.fittedView[1] === chart.span;
    const selected = this.selectedNext ?? (isAnother ? null : chart.selected);
    this.selectedNext = null;
    chart.show(plan);
    const isVisible = ({ start, end }: Batch): boolean =>
      end >= chart.from && start <= chart.from + chart.span;
    const isNew = this.shown?.shop.plan?.source !== this.drawnSource && this.shown?.shop.plan?.finding;
    if (isAnother || (isFitted && isNew) || !plan.batches.some(isVisible)) this.fitRemainder();
    this.select(successor(plan, selected));
  }

  private show(current: Snapshot): void {
    const { shop, reading, check } = current;
    const last = this.shown;
    const isAnother = last?.id !== current.id || this.drawnSource === undefined;
    this.shown = current;
    if (check?.plan && (check.plan !== last?.check?.plan || isAnother)) this.draw(check.plan, isAnother);
    const isDrawn = check?.plan || (!isAnother && shop.plan?.source === this.drawnSource);
    this.drawnSource = isDrawn ? shop.plan?.source : undefined;
    byId("board").hidden = !isDrawn;
    byId("board").inert = !check?.plan;
    byId("replan").hidden = byId("discard").hidden = !shop.plan;
    byId("close-unit").hidden = byId("details").hidden = !check?.plan;
    byId("present").hidden = !reading.outline.clock_start;
    byId<HTMLInputElement>("now").placeholder = (check?.plan && momentOf(check.plan)) || "the start";
    fill(byId("summary"), ...headline(current));
    fill(byId("faults"), ...faults(current));
    fill(byId("account"), ...account(current, (name) => this.follow(name)));
    this.showStanding();
    if (check !== last?.check) this.explain();
  }
}
