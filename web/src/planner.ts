// The plan's side of the page: solving, the summary, the chart, and edits with their undo.
import { Chart } from "./chart";
import { button, byId, choice, el, fill, tell, tellOf } from "./dom";
import { moveOrder, type Place, togglePin } from "./edits";
import { type Editing, listen, ORDER_TYPE } from "./gestures";
import { type Batch, decode, type Item, type Plan, type Request } from "./protocol";
import { Search, service } from "./workers";
import { planBytes, request, save, work } from "./workspace";

const MOST_LISTED = 200;
const VERDICTS = {
  optimal: "Proved best",
  feasible: "Keeps every rule",
  infeasible: "No plan exists",
  unknown: "No plan was found in time",
  broken: "Breaks the rules",
};

const figure = (value: number): string => value.toLocaleString("en-GB", { maximumFractionDigits: 3 });
const titleOf = ({ name, part }: Item): string => (part ? `${name} part ${part}` : name);

export class Planner implements Editing {
  private readonly chart = new Chart(byId<HTMLCanvasElement>("chart"));
  private undone: Plan[] = [];
  private search: Search | null = null;
  private isPreviewing = false;
  /** Counts the edits of the model, so that no verdict outlives the model that it is about. */
  private revision = 0;

  constructor() {
    listen(this.chart, this);
    byId("zoom-in").onclick = () => this.chart.zoom(1.6);
    byId("zoom-out").onclick = () => this.chart.zoom(1 / 1.6);
    byId("fit").onclick = () => this.chart.fit();
    byId("undo").onclick = () => this.undo();
    byId("replan").onclick = () => this.solve(true);
    byId("find").oninput = () => this.follow(byId<HTMLInputElement>("find").value.trim());
  }

  /** Starts afresh with the workspace's plan. */
  open(): void {
    this.stop();
    this.revision++;
    this.search = null;
    this.undone = [];
    this.showRunning(false);
    this.show(work.plan);
    this.chart.fit();
  }

  stop(): void {
    this.search?.stop();
  }

  async solve(isReplan = false): Promise<void> {
    if (this.search) return;
    tell();
    const now = byId<HTMLInputElement>("now").value.trim();
    const options: Request["options"] = [
      ["time-limit", byId<HTMLSelectElement>("seconds").value],
      ["chart", ""],
    ];
    if (isReplan && now) options.push(["now", now]);
    const plan = isReplan && work.plan ? planBytes(work.plan) : undefined;
    const { revision } = this;
    const search: Search = new Search(request("solve", { options, plan }), (hasNewPlan) => {
      if (this.search !== search || !search.best) return;
      search.best.isOutdated = revision !== this.revision;
      if (hasNewPlan) this.show(search.best);
      if (hasNewPlan && !isReplan) this.chart.fit();
      this.summarise(search.best, search.bound);
    });
    this.search = search;
    this.showRunning(true);
    await search.finished;
    if (this.search !== search) return;
    this.search = null;
    this.showRunning(false);
    if (search.best) search.best.isOutdated = revision !== this.revision;
    this.finish(search);
  }

  private finish({ best, bound, diagnostics }: Search): void {
    tellOf(diagnostics);
    if (best?.objectives[0]) best.objectives[0].bound = bound;
    if (best && best.batches.length > 0) this.adopt(best);
    else this.show(work.plan);
    if (best) this.summarise(best, bound);
  }

  /** Null, after a message, if the engine cannot read it. */
  async verify(plan: Uint8Array): Promise<Plan | null> {
    const { revision } = this;
    const reply = await service.ask(request("show", { plan, format: "json", options: [["chart", ""]] }));
    if (reply.output.length > 0)
      return { ...JSON.parse(decode(reply.output)), isOutdated: revision !== this.revision };
    tellOf(reply.diagnostics);
    return null;
  }

  adopt(plan: Plan): void {
    if (work.plan) this.undone.push(work.plan);
    work.plan = plan;
    this.show(plan);
    save();
  }

  undo(): void {
    if (this.search) return;
    work.plan = this.undone.pop() ?? work.plan;
    this.show(work.plan);
    save();
  }

  /** The old plan stays, but its verdict was for another model. */
  outdate(): void {
    this.revision++;
    for (const plan of [work.plan, ...this.undone]) if (plan) plan.isOutdated = true;
    if (this.search) return;
    if (work.plan) this.summarise(work.plan, null);
    else this.show(null);
  }

  async preview(plan: Plan): Promise<void> {
    if (this.isPreviewing || this.search) return;
    this.isPreviewing = true;
    const checked = await this.verify(planBytes(plan));
    this.isPreviewing = false;
    if (checked && this.chart.ghost) this.summarise(checked, null, work.plan);
  }

  async commit(plan: Plan, { machine, unit, start }: Place): Promise<void> {
    const before = work.plan;
    const checked = this.search ? null : await this.verify(planBytes(plan));
    this.chart.redraw();
    if (!checked || work.plan !== before) return;
    this.adopt(checked);
    this.summarise(checked, null, before);
    this.select(
      checked.batches.find((b) => b.machine === machine && b.unit === unit && b.start === start) ?? null,
    );
  }

  select(batch: Batch | null): void {
    const { chart } = this;
    chart.selected = batch;
    chart.redraw();
    if (!batch) {
      fill(byId("batch"), el("p", { className: "quiet" }, "Select a batch to see its load."));
      return;
    }
    const replanHere = (): Promise<void> => {
      byId<HTMLInputElement>("now").value = chart.axis.text(batch.start);
      return this.solve(true);
    };
    fill(
      byId("batch"),
      el(
        "h3",
        {},
        `${chart.nameOf(batch)}, ${chart.axis.words(batch.start)} to ${chart.axis.words(batch.end ?? 0)}`,
      ),
      el(
        "p",
        { className: "row" },
        batch.load && el("span", {}, `Load ${batch.load}`),
        button(batch.fixed ? "Unpin" : "Pin", () => this.commit(togglePin(chart.plan, batch), batch)),
        button("Replan from here", replanHere),
      ),
      el(
        "ul",
        {},
        ...batch.orders.slice(0, MOST_LISTED).map((item, index) => this.orderRow(batch, item, index)),
      ),
    );
  }

  private orderRow(batch: Batch, item: Item, index: number): HTMLElement {
    const { chart } = this;
    const grip = Object.assign(
      button(titleOf(item), () => this.follow(item.name)),
      { draggable: true, className: "order" },
    );
    grip.ondragstart = (event) => event.dataTransfer?.setData(ORDER_TYPE, `${index}`);
    const others = chart.plan.batches.filter((other) => other.machine === batch.machine && other !== batch);
    const targets = Object.assign(choice([["", "Move to…"]]), { ariaLabel: `Move ${titleOf(item)} to` });
    targets.onfocus = () => {
      const labels = others.map((other) => `${chart.nameOf(other)}, ${chart.axis.words(other.start)}`);
      if (targets.length === 1) targets.append(...labels.map((label) => el("option", {}, label)));
    };
    targets.onchange = () => {
      const target = others[targets.selectedIndex - 1];
      if (target) this.commit(moveOrder(chart.plan, batch, index, target), target);
    };
    const amount = item.amount ?? item.count ?? 1;
    return el("li", { className: "row" }, grip, amount !== 1 && `× ${figure(amount)}`, targets);
  }

  private async follow(argument: string): Promise<void> {
    const { chart } = this;
    chart.followed = argument;
    const route = chart.route();
    if (route[0]) chart.reveal(route[0]);
    chart.redraw();
    const reply =
      route.length > 0 && (await service.ask(request("why", { plan: planBytes(chart.plan), argument })));
    if (chart.followed !== argument) return;
    byId("why").textContent = reply ? decode(reply.output) : argument && "No order has that name.";
    if (reply && reply.output.length === 0) tellOf(reply.diagnostics);
  }

  private showRunning(isRunning: boolean): void {
    byId("solve").hidden = isRunning;
    byId("stop").hidden = byId("running").hidden = !isRunning;
  }

  private show(plan: Plan | null): void {
    byId("board").hidden = !plan?.batches.length;
    byId<HTMLButtonElement>("undo").disabled = this.undone.length === 0;
    this.select(null);
    if (!plan) {
      fill(byId("reasons"));
      fill(
        byId("summary"),
        el("p", { className: "quiet" }, "Press Solve for a plan, or drop in a spreadsheet of orders."),
      );
      return;
    }
    this.chart.show(plan);
    this.summarise(plan, plan.objectives[0]?.bound ?? null);
    if (this.search) return;
    fill(
      byId("order-names"),
      ...plan.orders.slice(0, 10 * MOST_LISTED).map(({ name }) => el("option", { value: name })),
    );
    this.follow(this.chart.followed);
  }

  private summarise(plan: Plan, bound: number | null, before: Plan | null = null): void {
    const goals = plan.objectives.map(({ name, value }, index) => {
      const change = (value ?? 0) - (before?.objectives[index]?.value ?? value ?? 0);
      const notes = [
        change !== 0 && `${change > 0 ? "+" : "−"}${figure(Math.abs(change))} by this edit`,
        index === 0 && bound !== null && !plan.isOutdated && `none is below ${figure(bound)}`,
      ];
      const note = el("small", {}, notes.filter(Boolean).join(", "));
      return value !== null && el("div", {}, el("b", {}, figure(value)), name.replaceAll("_", " "), note);
    });
    const late = plan.orders.filter((order) => order.late_by);
    const exceptions = plan.exceptions ?? [];
    const reasons = [
      ...exceptions.map((words) => `Exception: ${words}`),
      ...(plan.broken ?? plan.missed ?? []),
      ...(plan.conflict ?? []).map((c) => `Line ${c.line}: ${c.text}`),
    ];
    const isExcepted = plan.status === "feasible" && exceptions.length > 0;
    const standing = isExcepted ? "Can be run, with exceptions" : VERDICTS[plan.status];
    const verdict = plan.isOutdated ? "The model has changed" : standing;
    const counts = `${plan.orders.length} orders, ${late.length} late, ${plan.batches.length} batches`;
    const { changes } = plan;
    fill(
      byId("summary"),
      el(
        "div",
        { className: "figures" },
        el(
          "div",
          { id: "verdict", className: plan.isOutdated ? "" : plan.status },
          el("b", {}, verdict),
          plan.batches.length > 0 && counts,
        ),
        ...goals,
      ),
      changes &&
        el(
          "p",
          {},
          `${changes.moved.length} steps moved, ${changes.new.length} new, ${changes.gone.length} orders gone`,
        ),
    );
    fill(byId("reasons"), ...reasons.map((reason) => el("li", {}, reason)));
    const lateButtons = late.slice(0, 12).map(({ name }) => button(name, () => this.follow(name)));
    fill(byId("late"), late.length > 0 && "Why late?", ...lateButtons);
  }
}
