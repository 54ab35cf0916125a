// A spreadsheet as the engine reads it, for the forms.
import { type Child, type Choices, choice, counted, labelled, quiet, row, table, tellOfErrors } from "../dom";
import { parsed } from "../engine/protocol";
import type { Column, Survey } from "../engine/results";
import { service } from "../engine/workers";
import { optionsOf } from "../shop/requests";

export interface TableFile {
  name: string;
  bytes: Uint8Array;
  survey: Survey;
}

/** Null, after a message, if it cannot be read. With no sheet, the engine takes the likeliest. */
export async function readTable(name: string, bytes: Uint8Array, sheet = ""): Promise<TableFile | null> {
  const files = { [name]: bytes };
  const reply = await service.ask({
    command: "columns",
    files,
    argument: name,
    options: optionsOf({ sheet }),
  });
  const survey = parsed<Survey>(reply);
  if (!survey) tellOfErrors(reply.diagnostics);
  return survey && { name, bytes, survey };
}

/** Empty where there is no other. */
export const sheetOf = ({ survey }: TableFile): string =>
  survey.sheets.length > 1 ? (survey.sheet ?? "") : "";

export const columnChoices = (columns: Column[], none: string): Choices => [
  ["", none],
  ...columns.map(({ name, first }): [string, string] => [name, first[0] ? `${name} (${first[0]}, …)` : name]),
];

export function preview(file: TableFile, takeSheet?: (sheet: string) => unknown): Child[] {
  const { columns, rows, sheets, sheet = "" } = file.survey;
  const length = Math.max(0, ...columns.map((column) => column.first.length));
  const firstRows = Array.from({ length }, (_, index) => columns.map((column) => column.first[index] ?? ""));
  const offersSheets = takeSheet && sheets.length > 1;
  return [
    row(
      offersSheets && labelled("Sheet", choice(sheets, sheet, takeSheet)),
      quiet(`${counted(rows, "row")}; the first are:`),
    ),
    table(
      columns.map((column) => column.name),
      firstRows.slice(0, 3),
    ),
  ];
}
