// What the engine says of the plan, in words and tables.
import { button, type Child, counted, describe, el, folded, list, quiet, table } from "../dom";
import type { Plan, Row, Status } from "../engine/results";
import type { Finding } from "../shop/shop";
import type { Snapshot } from "../shop/snapshot";

const MOST_ROWS = 500;
const MOST_EXPECTED = 3;
const MOST_UNFOLDED = 12;
const VERDICTS: Record<Status, string> = {
  optimal: "Proved best",
  feasible: "Keeps every rule",
  infeasible: "No plan exists",
  unknown: "No plan was found in time",
  broken: "Breaks the rules",
};

export const figure = (value: number): string =>
  value.toLocaleString("en-GB", { maximumFractionDigits: 6, useGrouping: false });

function isOutdated({ shop, reading, check }: Snapshot): boolean {
  const basis = shop.plan?.basis;
  return Boolean(basis) && (basis?.model !== reading.basis || basis.now !== (check?.plan?.now ?? 0));
}

const findingOf = (snapshot: Snapshot): Finding | null =>
  isOutdated(snapshot) ? null : (snapshot.shop.plan?.finding ?? null);

function refusalOf({ shop: { refusal, now }, reading }: Snapshot): Finding | null {
  return refusal?.basis.model === reading.basis && refusal.basis.now === now ? refusal : null;
}

export function verdictOf(plan: Plan, status = plan.status): string {
  if (status === "broken" || !plan.exceptions?.length) return VERDICTS[status];
  return status === "optimal" ? "Proved best, with exceptions" : "Can be run, with exceptions";
}

const tile = (big: string, small: Child, more: Partial<HTMLDivElement> = {}): HTMLElement =>
  el("div", more, el("b", {}, big), small);

/** The engine words each goal as `name = value unit`. */
function goalTiles(plan: Plan, bound: number | null): HTMLElement[] {
  const goals = plan.quality.filter(([name]) => name === "Objective" || name === "then");
  return goals.map(([, words], index) => {
    const at = words.lastIndexOf(" = ");
    const proved = index === 0 && bound !== null ? `; no plan is below ${figure(bound)}` : "";
    const name = words.slice(0, Math.max(at, 0)).replaceAll("_", " ");
    return tile(words.slice(at < 0 ? 0 : at + 3), name + proved, { className: "goal", title: name + proved });
  });
}

function statusTile(status: Status | "", verdict: string, small: string): HTMLElement {
  return tile(verdict, small, { id: "verdict", className: status });
}

export function headline(snapshot: Snapshot): Child[] {
  const { check } = snapshot;
  const refusal = refusalOf(snapshot);
  if (refusal)
    return [
      statusTile(refusal.status, VERDICTS[refusal.status], check ? "The chart is of the earlier plan." : ""),
    ];
  if (!check) return [quiet("Press Solve for a plan, or drop in a spreadsheet of orders.")];
  const { plan } = check;
  if (!plan)
    return [
      statusTile(
        "broken",
        "Cannot be checked",
        "The model, its files and “Now” do not go with this plan; see below.",
      ),
    ];
  const finding = plan.status === "broken" ? null : findingOf(snapshot);
  const status = finding?.status ?? plan.status;
  const late = plan.orders.filter((order) => order.late_by).length;
  const counts = [
    counted(plan.orders.length, "order"),
    `${late} late`,
    counted(plan.batches.length, "batch", "batches"),
  ];
  const bound = status === "optimal" ? null : (finding?.bound ?? null);
  return [statusTile(status, verdictOf(plan, status), counts.join(", ")), ...goalTiles(plan, bound)];
}

export function standing(snapshot: Snapshot): string {
  const { shop, reading, check } = snapshot;
  if (!check?.plan || !isOutdated(snapshot)) return "";
  const changed = shop.plan?.basis?.model === reading.basis ? "“Now” has" : "The model or its files have";
  return `${changed} changed since this plan was made. Replan to bring it up to date.`;
}

/** What an edit would do, beside the plan as it is. */
export function outlook(edited: Plan, plan: Plan): string {
  const changes = edited.objectives.map(({ name, value }, index) => {
    const change = (value ?? 0) - (plan.objectives[index]?.value ?? value ?? 0);
    return (
      value !== null &&
      change !== 0 &&
      `${name.replaceAll("_", " ")} ${change > 0 ? "+" : "−"}${figure(Math.abs(change))}`
    );
  });
  const parts = [verdictOf(edited).toLowerCase(), ...changes, edited.broken?.[0]];
  return `If dropped here: ${parts.filter(Boolean).join("; ")}`;
}

/** The first column names an order. */
function orderTable(
  title: string,
  rows: Row[],
  follow: (name: string) => unknown,
  isOrder: (name: string) => boolean,
): Child {
  const columns = Object.keys(rows[0] ?? {}).filter((key) => rows.some((own) => own[key] !== null));
  const cell = (text: string): Child =>
    isOrder(text) ? button(text, () => follow(text), { className: "link" }) : text;
  const cells = (own: Row): Child[] =>
    columns.map((key, index) => (index === 0 ? cell(`${own[key]}`) : `${own[key] ?? ""}`));
  const rest = rows.length > MOST_ROWS && quiet("The report has the rest.");
  const shown = table(columns, rows.slice(0, MOST_ROWS).map(cells));
  return rows.length > 0 && folded(`${title} (${rows.length})`, rows.length <= MOST_UNFOLDED, shown, rest);
}

/** What is wrong, or must be known. */
export function faults(snapshot: Snapshot): Child[] {
  const { check } = snapshot;
  const refusal = refusalOf(snapshot);
  const errors = (check?.diagnostics ?? []).filter((found) => found.isError && !check?.plan).map(describe);
  const wrong = [...(refusal?.notes ?? []), ...errors, ...(refusal ? [] : (check?.plan?.broken ?? []))];
  const listed = list(wrong.slice(0, MOST_ROWS), "bad");
  // After a new export, this is only what a replan is about to mend.
  const isExpected = !refusal && check?.plan && isOutdated(snapshot) && wrong.length > MOST_EXPECTED;
  const warnings = new Set([...(findingOf(snapshot)?.notes ?? []), ...(check?.plan?.warnings ?? [])]);
  return [
    refusal?.status === "infeasible" && wrong.length > 0 && el("p", {}, "These cannot all hold:"),
    wrong.length > 0 &&
      (isExpected ? folded(`What the old plan does not meet (${wrong.length})`, false, listed) : listed),
    wrong.length > MOST_ROWS && quiet("The report has the rest."),
    warnings.size > 0 && list([...warnings], "warning"),
  ];
}

export function account(snapshot: Snapshot, follow: (name: string) => unknown): Child[] {
  const plan = snapshot.check?.plan;
  if (!plan) return [];
  const names = new Set(plan.orders.map((order) => order.name));
  const isOrder = (name: string): boolean => names.has(name);
  const sections = (plan.opening ?? []).map(({ title, count, lines }) => {
    const rest = count > lines.length && lines.length > 0 && quiet("The report has the rest.");
    return lines.length > 0
      ? folded(title, lines.length <= MOST_UNFOLDED, list(lines), rest)
      : el("p", {}, title);
  });
  const facts = [...(plan.facts ?? []), ...(findingOf(snapshot)?.facts ?? [])];
  return [
    ...sections,
    orderTable("What has moved", plan.change_table?.rows ?? [], follow, isOrder),
    orderTable("Late orders", plan.late_table?.rows ?? [], follow, isOrder),
    table([], facts),
  ];
}
