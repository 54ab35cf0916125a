// What the page asks of the engine, and what comes back.

export type Files = Record<string, Uint8Array>;

export interface Request {
  /** "solve", "show", or a command of bw_report. */
  command: string;
  model?: string;
  files?: Files;
  options?: [name: string, value: string][];
  /** A plan to read before the command, as JSON, CSV or xlsx. */
  plan?: Uint8Array;
  argument?: string;
  format?: string;
}

export interface Diagnostic {
  isError: boolean;
  file: string | null;
  line: number;
  column: number;
  length: number;
  message: string;
  hint: string | null;
}

export interface Reply {
  code: number;
  output: Uint8Array;
  diagnostics: Diagnostic[];
}

export interface Progress {
  bound: string | null;
  /** As JSON, if it has improved. */
  plan: string | null;
}

export type FromWorker = { progress: Progress } | { reply: Reply };

export interface Item {
  name: string;
  count?: number;
  amount?: number;
  step?: number;
  part?: number;
  copy?: number;
}

export interface Batch {
  machine: string;
  unit: number;
  start: number;
  end?: number;
  start_date?: string;
  end_date?: string;
  load?: string;
  state?: "running" | "done" | "failed";
  fixed?: boolean;
  broken?: boolean;
  orders: Item[];
}

export interface Objective {
  name: string;
  value: number | null;
  bound: number | null;
}

export interface Plan {
  status: "optimal" | "feasible" | "infeasible" | "unknown" | "broken";
  /** Our own mark: the model has been edited since. */
  isOutdated?: boolean;
  now?: number;
  clock?: { start: string; unit_seconds: number };
  objectives: Objective[];
  batches: Batch[];
  orders: { name: string; completion: number; late_by?: number }[];
  units?: { machine: string; unit: number }[];
  exceptions?: string[];
  broken?: string[];
  missed?: string[];
  conflict?: { line: number; text: string }[];
  changes?: { moved: Item[]; new: Item[]; gone: string[] };
}

export interface Column {
  name: string;
  first: string[];
}

export const MODEL_FILE = "model.bsm";
export const OK = 0;
export const FAULT = 5;

export const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
export const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export function failure(message: string): Reply {
  const place = { file: null, line: 0, column: 0, length: 0 };
  const diagnostics = [{ isError: true, ...place, message, hint: null }];
  return { code: FAULT, output: new Uint8Array(), diagnostics };
}
