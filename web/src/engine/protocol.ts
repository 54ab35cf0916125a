// What the page asks of the engine, and what comes back.

export type Files = Record<string, Uint8Array>;
export type Option = [name: string, value: string];

export interface Request {
  /** "solve", "show", or a command of bw_report. */
  command: string;
  /** All that the options and the model name. */
  files?: Files;
  options?: Option[];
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

export const OK = 0;
export const INFEASIBLE = 3;
export const NOT_FOUND = 4;
export const FAULT = 5;
export const NO_MEMORY = 6;

export const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
export const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** Null if the engine has written nothing. */
export const parsed = <Data>({ output }: Reply): Data | null =>
  output.length > 0 ? JSON.parse(decode(output)) : null;

export function failure(message: string): Reply {
  const place = { file: null, line: 0, column: 0, length: 0 };
  const diagnostics = [{ isError: true, ...place, message, hint: null }];
  return { code: FAULT, output: new Uint8Array(), diagnostics };
}
