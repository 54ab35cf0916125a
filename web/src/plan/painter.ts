// Draws a chart on its canvas.
import type { Batch, Resource, UnitKey, Window } from "../engine/results";
import type { Chart } from "./chart";

export const LABELS = 104;
export const HEADER = 34;
export const LANE = 30;
const MARGIN = 3;
const BAR = LANE - 2 * MARGIN;
const MARK_SPACING = 80;
const CHARACTER_WIDTH = 7;
const NARROWEST_OUTLINED = 4;

export const COLOURS = {
  planned: "#cfe0f3",
  past: "#b4bcc7",
  running: "#b5e0cf",
  broken: "#f6b9b9",
  followed: "#ffd76a",
  waited: "#f59e0b55",
  closed: "#e4e6ea",
  unattended: "#f3f1e7",
  edge: "#5b84b1",
  bad: "#c62f2f",
  now: "#0b7a6b",
  ink: "#1d2733",
  quiet: "#5a6675",
  line: "#d9dee5",
};

// Order numbers differ at their ends, so a name that does not fit keeps its end.
function labelOf({ number, orders }: Batch, room: number): string {
  const prefix = `${number}: `;
  const left = room - prefix.length;
  const first = orders[0]?.name ?? "";
  if (left < Math.min(first.length, 4)) return room >= `${number}`.length ? `${number}` : "";
  if (left < first.length) return `${prefix}…${first.slice(1 - left)}`;
  const names = orders.slice(0, left).map((item) => item.name);
  const all = names.join(", ");
  return prefix + (all.length <= left ? all : `${all.slice(0, Math.max(left - 1, first.length))}…`);
}

class Painter {
  private readonly scale: number;
  private readonly width: number;
  private readonly height: number;

  constructor(
    private readonly chart: Chart,
    private readonly pen: CanvasRenderingContext2D,
  ) {
    this.scale = 1 / chart.timePerPixel;
    this.width = chart.canvas.clientWidth;
    this.height = chart.canvas.clientHeight;
  }

  all(): void {
    const { plan, waits } = this.chart;
    for (const unit of plan.units) {
      this.shade(unit, unit.unattended, COLOURS.unattended);
      this.shade(unit, unit.closed, COLOURS.closed);
    }
    this.axis();
    const route = this.chart.route();
    const followed = new Set(route);
    for (const batch of plan.batches)
      if (this.isInView([batch.start, batch.free ?? batch.end])) this.batch(batch, followed.has(batch));
    for (const wait of waits) this.wait(wait, wait.windows, wait.isStressed);
    for (const [index, resource] of (plan.resources ?? []).entries())
      this.resource(resource, plan.units.length + index);
    this.route(route);
    this.ghost();
    this.now();
    this.labels();
  }

  private x(time: number): number {
    return LABELS + (time - this.chart.from) * this.scale;
  }

  private top(unit: UnitKey): number {
    return HEADER + LANE * this.chart.laneOf(unit);
  }

  private isInView([from, to]: Window): boolean {
    return to >= this.chart.from && from <= this.chart.from + this.chart.span;
  }

  /** Cut to the canvas, beyond which a rectangle may be too large to draw. */
  private extent([from, to]: Window): [left: number, width: number] {
    const left = Math.max(this.x(from), 0);
    return [left, Math.max(Math.min(this.x(to), this.width + 1) - left, 2)];
  }

  private fill(window: Window, top: number, height: number, colour: string): void {
    if (!this.isInView(window)) return;
    const [left, width] = this.extent(window);
    this.pen.fillStyle = colour;
    this.pen.fillRect(left, top, width, height);
  }

  private outline(
    window: Window,
    unit: UnitKey,
    colour: string,
    thickness: number,
    dashes: number[] = [],
  ): void {
    const [left, width] = this.extent(window);
    this.pen.strokeStyle = colour;
    this.pen.lineWidth = thickness;
    this.pen.setLineDash(dashes);
    this.pen.strokeRect(left, this.top(unit) + MARGIN, width, BAR);
    this.pen.setLineDash([]);
  }

  private shade(unit: UnitKey, windows: Window[], colour: string): void {
    for (const window of windows) this.fill(window, this.top(unit), LANE, colour);
  }

  private wait(unit: UnitKey, windows: Window[], isStressed: boolean): void {
    if (isStressed) this.shade(unit, windows, COLOURS.waited);
    for (const window of windows) this.fill(window, this.top(unit) + LANE - 4, 4, "#d97706");
  }

  private axis(): void {
    const { pen, chart } = this;
    const step = chart.axis.step(MARK_SPACING * chart.timePerPixel);
    const first = chart.axis.snap(chart.from, step);
    for (let count = 0; count <= Math.min(chart.span / step + 1, 100); count++) {
      const time = first + count * step;
      pen.fillStyle = COLOURS.line;
      pen.fillRect(this.x(time), HEADER - 6, 1, this.height);
      pen.fillStyle = COLOURS.quiet;
      if (time >= chart.from) pen.fillText(chart.axis.label(time), this.x(time) + 3, HEADER - 9);
    }
    pen.fillStyle = COLOURS.line;
    for (let top = HEADER; top < this.height; top += LANE) pen.fillRect(0, top, this.width, 1);
  }

  private batch(batch: Batch, isFollowed: boolean): void {
    const { pen, chart } = this;
    const window: Window = [batch.start, batch.end];
    const [left, width] = this.extent(window);
    const top = this.top(batch) + MARGIN;
    const isNarrow = width < NARROWEST_OUTLINED;
    const byState = { running: COLOURS.running, done: COLOURS.past, failed: COLOURS.past };
    const plain = batch.state ? byState[batch.state] : isNarrow ? COLOURS.edge : COLOURS.planned;
    if ((batch.free ?? batch.end) > batch.end) this.blocked(batch, [batch.end, batch.free ?? batch.end]);
    this.fill(window, top, BAR, batch.broken ? COLOURS.broken : isFollowed ? COLOURS.followed : plain);
    if (batch === chart.selected) this.outline(window, batch, COLOURS.ink, 2.5);
    else if (!isNarrow) this.outline(window, batch, batch.broken ? COLOURS.bad : COLOURS.edge, 1);
    if (batch.orders.some((item) => chart.lateOrders.has(item.name))) this.fill(window, top, 3, COLOURS.bad);
    if (batch.fixed) this.fill(window, top + BAR - 4, 4, COLOURS.ink);
    if (batch.state === "failed") this.cross(left, top, width);
    pen.fillStyle = COLOURS.ink;
    const label = labelOf(batch, Math.floor((width - 3) / CHARACTER_WIDTH));
    if (label) pen.fillText(label, left + 2, top + 16, width - 3);
  }

  private blocked(unit: UnitKey, window: Window): void {
    this.fill(window, this.top(unit) + LANE / 2 - 2, 4, COLOURS.edge);
    if (this.isInView(window)) this.outline(window, unit, COLOURS.edge, 1, [2, 2]);
  }

  private cross(left: number, top: number, width: number): void {
    const { pen } = this;
    pen.strokeStyle = COLOURS.bad;
    pen.lineWidth = 1.5;
    pen.beginPath();
    pen.moveTo(left, top);
    pen.lineTo(left + width, top + BAR);
    pen.moveTo(left, top + BAR);
    pen.lineTo(left + width, top);
    pen.stroke();
  }

  private resource({ limit, uses }: Resource, lane: number): void {
    const bottom = HEADER + LANE * (lane + 1) - MARGIN;
    for (const [from, to, level] of uses) {
      const height = BAR * Math.min(level / limit, 1);
      const colour = level > limit ? COLOURS.bad : level === limit ? "#8b6fb8" : "#c8b9e0";
      this.fill([from, to], bottom - height, height, colour);
    }
  }

  private route(route: Batch[]): void {
    const { pen } = this;
    pen.strokeStyle = COLOURS.ink;
    pen.lineWidth = 1.5;
    pen.beginPath();
    for (const batch of route) {
      pen.lineTo(this.x(batch.start), this.top(batch) + LANE / 2);
      pen.moveTo(this.x(batch.end), this.top(batch) + LANE / 2);
    }
    pen.stroke();
  }

  private ghost(): void {
    const { ghost, selected } = this.chart;
    if (!ghost || !selected) return;
    this.outline([ghost.start, ghost.start + selected.end - selected.start], ghost, COLOURS.ink, 1.5, [4, 3]);
  }

  private now(): void {
    const { pen, chart } = this;
    if (chart.now === 0) return;
    pen.fillStyle = COLOURS.now;
    pen.fillRect(this.x(chart.now) - 1, 0, 2, this.height);
    pen.fillRect(this.x(chart.now) - 30, 0, 30, 13);
    pen.fillStyle = "white";
    pen.fillText("now", this.x(chart.now) - 27, 10);
  }

  private labels(): void {
    const { units, resources = [] } = this.chart.plan;
    const names = [
      ...units.map(({ name }) => name),
      ...resources.map(({ name, limit }) => `${name} ≤ ${limit}`),
    ];
    this.pen.clearRect(0, 0, LABELS, this.height);
    this.pen.fillStyle = COLOURS.ink;
    for (const [lane, name] of names.entries())
      this.pen.fillText(name, 2, HEADER + LANE * lane + 19, LABELS - 8);
  }
}

export function paint(chart: Chart): void {
  const { canvas } = chart;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  if (!pen || canvas.width === 0) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  new Painter(chart, pen).all();
}
