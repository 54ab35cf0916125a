// What part of a plan the canvas shows, and what lies at each point of it.
import type { Batch, Plan, Unit, UnitKey, Window } from "../engine/results";
import { Axis } from "./axis";
import type { Place } from "./edits";
import { HEADER, LABELS, LANE, paint } from "./painter";

const keyOf = ({ machine, unit }: UnitKey): string => `${unit} ${machine}`;

export const isSameUnit = (a: UnitKey, b: UnitKey): boolean => a.machine === b.machine && a.unit === b.unit;

/** A part of the chart that an explanation is about. */
export interface Highlight extends UnitKey {
  windows: Window[];
  isStressed: boolean;
}

export class Chart {
  plan: Plan = { status: "unknown", objectives: [], batches: [], orders: [], units: [], quality: [] };
  axis = new Axis();
  selected: Batch | null = null;
  /** The name of the order whose way through the shop is drawn. */
  followed = "";
  waits: Highlight[] = [];
  /** Where the selected batch is being dragged to. */
  ghost: Place | null = null;
  lateOrders = new Set<string>();
  from = 0;
  span = 1;
  private lanes = new Map<string, number>();
  private frame = 0;

  constructor(readonly canvas: HTMLCanvasElement) {
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  get now(): number {
    return this.plan.now ?? 0;
  }

  show(plan: Plan): void {
    this.plan = plan;
    this.axis = new Axis(plan.clock);
    this.lanes = new Map(plan.units.map((unit, lane) => [keyOf(unit), lane]));
    this.lateOrders = new Set(plan.orders.filter((order) => order.late_by).map((order) => order.name));
    this.canvas.style.height = `${HEADER + LANE * (plan.units.length + (plan.resources?.length ?? 0))}px`;
    this.redraw();
  }

  nameOf(unit: UnitKey): string {
    return this.plan.units[this.laneOf(unit)]?.name ?? unit.machine;
  }

  fit(batches = this.plan.batches): void {
    const first = batches.reduce((least, batch) => Math.min(least, batch.start), Infinity);
    const last = batches.reduce((most, batch) => Math.max(most, batch.free ?? batch.end), -Infinity);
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

  reveal(time: number): void {
    if (time < this.from || time > this.from + this.span) this.from = time - this.span / 2;
    this.redraw();
  }

  get timePerPixel(): number {
    return this.span / Math.max(this.canvas.clientWidth - LABELS, 1);
  }

  timeAt(x: number): number {
    return this.from + (x - LABELS) * this.timePerPixel;
  }

  unitAt(y: number): Unit | undefined {
    return this.plan.units[Math.floor((y - HEADER) / LANE)];
  }

  laneOf(unit: UnitKey): number {
    return this.lanes.get(keyOf(unit)) ?? -1;
  }

  batchAt(x: number, y: number): Batch | undefined {
    const unit = this.unitAt(y);
    if (!unit || x < LABELS) return undefined;
    const time = this.timeAt(x);
    const narrowest = 3 * this.timePerPixel;
    const covers = ({ start, end }: Batch): boolean =>
      start <= time && time <= Math.max(end, start + narrowest);
    return this.plan.batches.findLast((batch) => isSameUnit(batch, unit) && covers(batch));
  }

  route(): Batch[] {
    const holds = (batch: Batch): boolean => batch.orders.some((item) => item.name === this.followed);
    return this.plan.batches.filter(holds).sort((a, b) => a.start - b.start);
  }

  redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => paint(this));
  }
}
