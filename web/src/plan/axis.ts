// Times in words, and the marks of the chart's axis.
import type { Clock } from "../engine/results";

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const CLOCK_STEPS = [1 / 60, 1, 5, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080].map((m) => m * MINUTE);
const MOST_DAYS = 1000;
const inUtc = { timeZone: "UTC" };
const DAY_WORDS = new Intl.DateTimeFormat("en-GB", {
  ...inUtc,
  weekday: "short",
  day: "numeric",
  month: "short",
});
const HOUR_WORDS = new Intl.DateTimeFormat("en-GB", { ...inUtc, hour: "2-digit", minute: "2-digit" });

export const tidy = (time: number): number => Number(time.toFixed(6));

const instantOf = (date: string): number => Date.parse(`${date.replace(" ", "T")}Z`);

export const dateInWords = (date: string): string => new Axis({ start: date, unit_seconds: 1 }).words(0);

/** By this computer's clock, as the engine reads it, and rounded up to so many minutes. */
export function presentMoment(minutes = 1): string {
  const present = new Date(Math.ceil(Math.floor(Date.now() / MINUTE) / minutes) * minutes * MINUTE);
  const wallClock = new Date(present.getTime() - present.getTimezoneOffset() * MINUTE);
  return wallClock.toISOString().slice(0, 16).replace("T", " ");
}

export class Axis {
  /** In milliseconds; `unit` is 0 without a clock. */
  private readonly origin: number = 0;
  private readonly unit: number = 0;

  constructor(clock?: Clock) {
    if (!clock) return;
    this.origin = instantOf(clock.start);
    this.unit = clock.unit_seconds * 1000;
  }

  get hasClock(): boolean {
    return this.unit > 0;
  }

  words(time: number): string {
    const date = this.origin + time * this.unit;
    return this.unit ? `${DAY_WORDS.format(date)} ${HOUR_WORDS.format(date)}` : `${tidy(time)}`;
  }

  /** As the engine reads it. */
  text(time: number): string {
    if (!this.unit) return `${tidy(time)}`;
    return new Date(this.origin + time * this.unit)
      .toISOString()
      .slice(0, 19)
      .replace("T", " ")
      .replace(/:00$/, "");
  }

  /** The inverse of `text`, for the value of a field. */
  time(text: string): number {
    return this.unit ? tidy((instantOf(text) - this.origin) / this.unit) : Number(text);
  }

  /** Each day from one time to another, as the engine reads it and in words. */
  days(from: number, to: number): [date: string, words: string][] {
    const first = Math.floor((this.origin + from * this.unit) / DAY);
    const length = this.unit ? Math.ceil((this.origin + to * this.unit) / DAY) - first : 0;
    return Array.from({ length: Math.min(length, MOST_DAYS) }, (_, index) => {
      const date = new Date((first + index) * DAY);
      return [date.toISOString().slice(0, 10), DAY_WORDS.format(date)];
    });
  }

  /** A round step of at least this much time. */
  step(least: number): number {
    const power = 10 ** Math.floor(Math.log10(least));
    const round = [1, 2, 5, 10].map((digit) => digit * power).find((step) => step >= least) ?? least;
    return this.unit
      ? (CLOCK_STEPS.find((step) => step >= least * this.unit) ?? round * this.unit) / this.unit
      : round;
  }

  /** The nearest round time, counted from midnight where there is a clock. */
  snap(time: number, step: number): number {
    const offset = this.unit ? (this.origin % DAY) / this.unit : 0;
    return tidy(Math.round((time + offset) / step) * step - offset);
  }

  label(time: number): string {
    const date = Math.round(this.origin + time * this.unit);
    return this.unit ? (date % DAY === 0 ? DAY_WORDS : HOUR_WORDS).format(date) : `${tidy(time)}`;
  }
}
