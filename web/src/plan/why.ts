// Follows an order: its way on the chart, and what it waited for.
import { button, byId, type Child, el, fill, messages, quiet, row } from "../dom";
import { parsed } from "../engine/protocol";
import type { Why } from "../engine/results";
import { service } from "../engine/workers";
import { ofPlan } from "../shop/requests";
import type { Shop } from "../shop/shop";
import type { Chart } from "./chart";

const MOST_OFFERED = 30;
let latest: unknown;

function showWaits(chart: Chart, why: Why | null, stressed?: number): void {
  chart.waits = (why?.steps ?? []).map((step, index) => ({
    machine: step.machine,
    unit: step.unit,
    windows: step.waits.flatMap((wait) => wait.windows),
    isStressed: index === stressed,
  }));
  chart.redraw();
}

function explanation(chart: Chart, why: Why): Child[] {
  return why.lines.map(({ text, step }) => {
    if (step === undefined) return el("div", {}, text || " ");
    const point = (): void => showWaits(chart, why, step);
    const reveal = (): void => chart.reveal(why.steps[step]?.start ?? chart.from);
    return button(text, reveal, { className: "line", onfocus: point, onpointerenter: point });
  });
}

/** The orders that the words may mean. A whole name means that order alone. */
function matches(chart: Chart, words: string): string[] {
  const names = chart.plan.orders.map((order) => order.name);
  if (!words) return [];
  if (names.includes(words)) return [words];
  return names.filter((name) => name.toLowerCase().includes(words.toLowerCase()));
}

export async function explainOrder(
  chart: Chart,
  shop: Shop,
  words: string,
  follow: (name: string) => unknown,
): Promise<void> {
  const found = matches(chart, words);
  const asked = {};
  latest = asked;
  chart.followed = found.length === 1 ? (found[0] ?? "") : "";
  showWaits(chart, null);
  if (!chart.followed) {
    const offers = found.slice(0, MOST_OFFERED).map((name) => button(name, () => follow(name)));
    const answer = found.length === 0 ? "No order has that in its name." : `${found.length} orders match.`;
    return fill(byId("why"), words && quiet(answer), offers.length > 0 && row(...offers));
  }
  const reply = await service.ask(ofPlan(shop, "why", { argument: chart.followed, format: "json" }));
  if (latest !== asked) return;
  const why = parsed<Why>(reply);
  showWaits(chart, why);
  fill(byId("why"), ...(why ? explanation(chart, why) : messages(reply.diagnostics)));
}
