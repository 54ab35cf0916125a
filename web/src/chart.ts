// Draws a plan on a canvas, and knows what lies at each point of it.
import { Axis } from "./axis";
import type { Place } from "./edits";
import type { Batch, Plan } from "./protocol";

const LABELS = 104;
const HEADER = 26;
const LANE = 34;
const MARK_SPACING = 90;
const COLOURS = {
  bar: "#cfe0f3",
  edge: "#5b84b1",
  found: "#ffd76a",
  bad: "#c62f2f",
  ink: "#1d2733",
  line: "#e3e7ec",
};

type Unit = Omit<Place, "start">;

const keyOf = ({ machine, unit }: Unit): string => `${unit} ${machine}`;

// Order numbers differ at their ends, so a name that does not fit keeps its end.
function labelOf({ orders }: Batch, room: number): string {
  const first = orders[0]?.name ?? "";
  if (room < first.length) return room < 4 ? "" : `…${first.slice(1 - room)}`;
  const names = orders
    .slice(0, room)
    .map((item) => item.name)
    .join(", ");
  return names.length <= room ? names : `${names.slice(0, Math.max(room - 1, first.length))}…`;
}

export class Chart {
  selected: Batch | null = null;
  followed = "";
  /** Where the selected batch is being dragged to. */
  ghost: Place | null = null;
  plan: Plan = { status: "unknown", objectives: [], batches: [], orders: [] };
  axis = new Axis(this.plan);
  units: Unit[] = [];
  private lanes = new Map<string, number>();
  private late = new Set<string>();
  private from = 0;
  private span = 1;
  private frame = 0;

  constructor(readonly canvas: HTMLCanvasElement) {
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  show(plan: Plan): void {
    this.plan = plan;
    this.axis = new Axis(plan);
    this.units = plan.units ?? [];
    this.lanes = new Map(this.units.map((unit, lane) => [keyOf(unit), lane]));
    this.late = new Set(plan.orders.filter((order) => order.late_by).map((order) => order.name));
    this.canvas.style.height = `${HEADER + LANE * this.units.length}px`;
    this.redraw();
  }

  nameOf({ machine, unit }: Unit): string {
    return this.lanes.has(keyOf({ machine, unit: 2 })) ? `${machine} ${unit}` : machine;
  }

  fit(batches = this.plan.batches): void {
    const first = batches.reduce((least, batch) => Math.min(least, batch.start), Infinity);
    const last = batches.reduce((most, batch) => Math.max(most, batch.end ?? 0), 0);
    const length = Math.max(last - first, 1e-3);
    this.from = batches.length > 0 ? first - 0.02 * length : 0;
    this.span = 1.04 * length;
    this.redraw();
  }

  zoom(factor: number, x = (LABELS + this.canvas.clientWidth) / 2): void {
    const anchor = this.timeAt(x);
    const span = Math.min(Math.max(this.span / factor, 1e-3), 1e12);
    this.from = anchor - ((anchor - this.from) * span) / this.span;
    this.span = span;
    this.redraw();
  }

  pan(pixels: number): void {
    this.from += pixels * this.timePerPixel;
    this.redraw();
  }

  reveal({ start }: Batch): void {
    if (start < this.from || start > this.from + this.span) this.from = start - this.span / 2;
    this.redraw();
  }

  get timePerPixel(): number {
    return this.span / Math.max(this.canvas.clientWidth - LABELS, 1);
  }

  timeAt(x: number): number {
    return this.from + (x - LABELS) * this.timePerPixel;
  }

  unitAt(y: number): Unit | undefined {
    return this.units[Math.floor((y - HEADER) / LANE)];
  }

  laneOf(unit: Unit): number {
    return this.lanes.get(keyOf(unit)) ?? -1;
  }

  batchAt(x: number, y: number): Batch | undefined {
    const unit = this.unitAt(y);
    const time = this.timeAt(x);
    const covers = (b: Batch): boolean =>
      b.start <= time && time <= Math.max(b.end ?? 0, b.start + 3 * this.timePerPixel);
    return unit && x >= LABELS
      ? this.plan.batches.findLast((b) => keyOf(b) === keyOf(unit) && covers(b))
      : undefined;
  }

  route(): Batch[] {
    const holds = (batch: Batch): boolean => batch.orders.some((item) => item.name === this.followed);
    return this.plan.batches.filter(holds).sort((a, b) => a.start - b.start);
  }

  redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    const { canvas } = this;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const pen = canvas.getContext("2d");
    if (!pen || canvas.width === 0) return;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "12px system-ui, sans-serif";
    const scale = 1 / this.timePerPixel;
    const x = (time: number): number => LABELS + (time - this.from) * scale;
    this.drawAxis(pen, x);
    const route = this.route();
    for (const batch of this.plan.batches)
      if ((batch.end ?? 0) >= this.from && batch.start <= this.from + this.span)
        this.drawBatch(pen, batch, x, route.includes(batch));
    this.drawRoute(pen, route, x);
    if (this.ghost && this.selected) {
      pen.setLineDash([4, 3]);
      const width = x(this.selected.end ?? 0) - x(this.selected.start);
      pen.strokeRect(x(this.ghost.start), this.top(this.ghost), width, LANE - 8);
    }
    pen.fillStyle = "#0b7a6b";
    if (this.plan.now) pen.fillRect(x(this.plan.now) - 1, HEADER - 4, 2, canvas.clientHeight);
    pen.clearRect(0, 0, LABELS, canvas.clientHeight);
    pen.fillStyle = COLOURS.ink;
    for (const unit of this.units) pen.fillText(this.nameOf(unit), 4, this.top(unit) + 17, LABELS - 8);
  }

  private top(unit: Unit): number {
    return HEADER + LANE * this.laneOf(unit) + 4;
  }

  private drawAxis(pen: CanvasRenderingContext2D, x: (time: number) => number): void {
    const step = this.axis.step(MARK_SPACING * this.timePerPixel);
    const first = this.axis.snap(this.from, step);
    for (
      let time = first, count = 0;
      time < this.from + this.span && count < 100;
      time = first + ++count * step
    ) {
      pen.fillStyle = COLOURS.line;
      pen.fillRect(x(time), HEADER - 6, 1, this.canvas.clientHeight);
      pen.fillStyle = "#5a6675";
      if (time >= this.from) pen.fillText(this.axis.label(time), x(time) + 3, HEADER - 9);
    }
    pen.fillStyle = COLOURS.line;
    for (const unit of this.units) pen.fillRect(0, this.top(unit) - 4, this.canvas.clientWidth, 1);
  }

  private drawBatch(
    pen: CanvasRenderingContext2D,
    batch: Batch,
    x: (time: number) => number,
    isFound: boolean,
  ): void {
    const left = x(batch.start);
    const width = Math.max(x(batch.end ?? 0) - left, 2);
    const top = this.top(batch);
    pen.fillStyle = batch.broken
      ? "#f6b9b9"
      : isFound
        ? COLOURS.found
        : width < 4
          ? COLOURS.edge
          : COLOURS.bar;
    pen.fillRect(left, top, width, LANE - 8);
    pen.strokeStyle = batch === this.selected ? COLOURS.ink : batch.broken ? COLOURS.bad : COLOURS.edge;
    pen.lineWidth = batch === this.selected ? 2.5 : 1;
    if (width >= 4 || batch === this.selected) pen.strokeRect(left, top, width, LANE - 8);
    pen.fillStyle = COLOURS.bad;
    if (batch.orders.some((item) => this.late.has(item.name))) pen.fillRect(left, top, width, 3);
    pen.fillStyle = COLOURS.ink;
    if (batch.fixed) pen.fillRect(left, top + LANE - 11, width, 3);
    pen.fillText(labelOf(batch, Math.floor((width - 6) / 7)), left + 4, top + 17, width - 6);
  }

  private drawRoute(pen: CanvasRenderingContext2D, route: Batch[], x: (time: number) => number): void {
    pen.strokeStyle = COLOURS.ink;
    pen.lineWidth = 1.5;
    pen.beginPath();
    for (const batch of route) {
      pen.lineTo(x(batch.start), this.top(batch) + 13);
      pen.moveTo(x(batch.end ?? 0), this.top(batch) + 13);
    }
    pen.stroke();
  }
}
