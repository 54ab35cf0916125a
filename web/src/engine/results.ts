// The engine's JSON, as far as the page reads it.

export interface Item {
  name: string;
  count?: number;
  amount?: number;
  step?: number;
  part?: number;
  copy?: number;
  state?: State;
}

export type State = "running" | "done" | "failed";
export type Window = [from: number, to: number];

export interface UnitKey {
  machine: string;
  unit: number;
}

export interface Unit extends UnitKey {
  name: string;
  closed: Window[];
  /** When no batch may start. */
  unattended: Window[];
}

export interface Batch extends UnitKey {
  number: number;
  start: number;
  start_date?: string;
  end: number;
  /** When a unit that blocks is free again. */
  free?: number;
  load?: string;
  family?: string;
  state?: State;
  fixed?: boolean;
  broken?: boolean;
  orders: Item[];
}

export interface Resource {
  name: string;
  limit: number;
  uses: [from: number, to: number, level: number][];
}

export type Row = Record<string, string | number | null>;
export type Fact = [name: string, words: string];
export type Status = "optimal" | "feasible" | "infeasible" | "unknown" | "broken";

export interface Clock {
  start: string;
  unit_seconds: number;
}

export interface Plan {
  status: Status;
  now?: number;
  now_date?: string;
  clock?: Clock;
  objectives: { name: string; value: number | null; bound: number | null }[];
  batches: Batch[];
  orders: { name: string; late_by?: number }[];
  units: Unit[];
  resources?: Resource[];
  quality: Fact[];
  facts?: Fact[];
  opening?: { title: string; count: number; lines: string[] }[];
  late_table?: { rows: Row[] };
  change_table?: { rows: Row[] };
  exceptions?: string[];
  warnings?: string[];
  broken?: string[];
  missed?: string[];
  conflict?: { line: number; text: string }[];
}

export interface Why {
  steps: (UnitKey & { start: number; end: number; waits: { windows: Window[] }[] })[];
  lines: { text: string; step?: number }[];
}

/** In characters, from 1. */
export interface Span {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

export interface TableStatement {
  span: Span;
  file?: string;
  file_span?: Span;
}

export interface Outline {
  /** The same for texts that differ only in layout and comments. */
  fingerprint: string;
  clock_start?: string;
  params: { name: string; value: string; value_span: Span }[];
  machines: { name: string; span: Span }[];
  orders?: TableStatement;
  steps?: TableStatement;
  progress?: TableStatement;
  columns: { name: string; first?: string; is_customer: boolean }[];
}

export interface Approach {
  name: string;
  summary: string;
  ruled_out?: string;
}

export interface Explanation {
  methods: Approach[];
  formulations: Approach[];
}

export interface Word {
  word: string;
  kind: string;
  help: string;
  example?: string;
}

export interface Description {
  span: Span;
  word?: Word;
  definition?: { help: string };
}

export interface Completions {
  replaces: Span;
  items: { label: string; insert: string; kind: string; help?: string }[];
}

export interface Column {
  name: string;
  first: string[];
  holds: "nothing" | "numbers" | "lengths" | "dates" | "text";
  least?: string;
  most?: string;
  order_role?: string;
  progress_role?: string;
  unit?: string;
}

export interface Survey {
  rows: number;
  is_plan: boolean;
  has_doubtful_dates: boolean;
  sheets: string[];
  sheet?: string;
  columns: Column[];
}
