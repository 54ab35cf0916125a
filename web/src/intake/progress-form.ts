// Takes a table as the floor's report of what has run.
import { track } from "../actions";
import { ask } from "../dialog";
import { choice, el, fill, labelled, quiet, tell } from "../dom";
import { replaced, tableStatement } from "../editing/model-text";
import { baseName } from "../shop/shop";
import { snapshot } from "../shop/snapshot";
import { change } from "../shop/store";
import { columnChoices, preview, readTable, sheetOf, type TableFile } from "./tables";

const ROLES = {
  order: "Order name",
  step: "Step number",
  machine: "Machine",
  unit: "Unit number",
  start: "Started",
  end: "Ended",
  state: "State",
  part: "Part number",
};

/** Returns the statement that reads the table, or nothing after Cancel. */
async function askForColumns(first: TableFile): Promise<string> {
  const body = el("div");
  let file = first;
  let selects: [role: string, label: string, select: HTMLSelectElement][] = [];
  const takeSheet = async (sheet: string): Promise<void> => {
    file = (await readTable(file.name, file.bytes, sheet)) ?? file;
    layOut();
  };
  const layOut = (): void => {
    const { columns } = file.survey;
    selects = Object.entries(ROLES).map(([role, label]) => {
      const guess = columns.find((column) => column.progress_role === role)?.name ?? "";
      return [
        role,
        label,
        Object.assign(choice(columnChoices(columns, "none"), guess), { required: role === "order" }),
      ];
    });
    fill(
      body,
      ...preview(file, (sheet) => track(takeSheet(sheet))),
      el(
        "fieldset",
        {},
        el("legend", {}, "Columns, guessed from their headers: check each"),
        ...selects.map(([, label, select]) => labelled(label, select)),
      ),
      quiet("The table must hold all that has happened: what it does not report has not run."),
    );
  };
  layOut();
  if (!(await ask(`What has run, in ${file.name}`, [body], ["Take it as the past"]))) return "";
  const mapping = selects.map(([role, , select]): [string, string] => [role, select.value]);
  return tableStatement(
    "progress",
    file.name,
    sheetOf(file),
    mapping.filter(([, header]) => header),
  );
}

/** Returns the model with a statement that reads the table, or nothing after Cancel. */
export async function modelWithProgress(file: TableFile): Promise<string> {
  const statement = file.survey.is_plan
    ? tableStatement("progress", file.name, "", [])
    : await askForColumns(file);
  if (!statement) return "";
  const { shop, reading } = await snapshot();
  const { progress } = reading.outline;
  return progress
    ? replaced(shop.model, progress.span, statement)
    : `${shop.model.trimEnd()}\n\n${statement}\n`;
}

export async function reopenProgressForm(): Promise<void> {
  const { shop, reading } = await snapshot();
  const name = baseName(reading.outline.progress?.file ?? "");
  const bytes = shop.files[name];
  if (!bytes) return tell(`${name} has not been opened. Drop it onto the page.`, true);
  const file = await readTable(name, bytes);
  if (file?.survey.is_plan) return tell("A plan's own sheet Progress needs no columns to be named.");
  const model = file && (await modelWithProgress(file));
  if (model) change("Name the progress columns", { model });
}
