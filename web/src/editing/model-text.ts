// Changes a model's text at the places that the engine has given.
import type { Span } from "../engine/results";

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

// The engine counts characters, and JavaScript UTF-16 units.
export function offsetAt(text: string, line: number, column: number): number {
  let start = 0;
  for (let count = 1; count < line; count++) start = text.indexOf("\n", start) + 1 || text.length;
  const end = text.indexOf("\n", start);
  const characters = [...text.slice(start, end < 0 ? undefined : end)];
  return start + characters.slice(0, column - 1).join("").length;
}

/** As LINE:COLUMN. */
export function positionAt(text: string, offset: number): string {
  const lines = text.slice(0, offset).split("\n");
  return `${lines.length}:${[...(lines.at(-1) ?? "")].length + 1}`;
}

export const rangeOf = (text: string, span: Span): { from: number; to: number } => ({
  from: offsetAt(text, span.line, span.column),
  to: offsetAt(text, span.end_line, span.end_column),
});

export function textIn(text: string, span: Span): string {
  const { from, to } = rangeOf(text, span);
  return text.slice(from, to);
}

export function replaced(text: string, span: Span, insert: string): string {
  const { from, to } = rangeOf(text, span);
  return text.slice(0, from) + insert + text.slice(to);
}

/** Adds a last line to a block in braces. */
export function withLineIn(text: string, block: Span, line: string): string {
  const brace = rangeOf(text, block).to - 1;
  return `${text.slice(0, brace).trimEnd()}\n  ${line}\n${text.slice(brace)}`;
}

/** `mapping` gives each of the model's columns its header. */
export function tableStatement(
  word: string,
  file: string,
  sheet: string,
  mapping: [string, string][],
): string {
  const lines = mapping.map(([name, header]) => `  ${name} = ${quoted(header)}\n`);
  const block = lines.length > 0 ? ` {\n${lines.join("")}}` : "";
  return `${word} from ${quoted(file)}${sheet && ` sheet ${quoted(sheet)}`}${block}`;
}

/** As an editor holds it, so that places are the same in both. */
export const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, "\n");
