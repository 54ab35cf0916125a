// Closes a unit for a while, by a line in its machine.
import { ask } from "../dialog";
import { choice, el, labelled, quiet, tell } from "../dom";
import { quoted, withLineIn } from "../editing/model-text";
import { snapshot } from "../shop/snapshot";
import { change } from "../shop/store";
import { timeField } from "./batch-panel";
import { type Chart, isSameUnit } from "./chart";

export async function closeUnit({ plan, axis, now, selected }: Chart): Promise<void> {
  const names = plan.units.map(({ name }) => name);
  const selectedUnit = plan.units.find((own) => selected && isSameUnit(own, selected));
  const which = choice(names, (selectedUnit ?? plan.units[0])?.name ?? "");
  const [from, to] = [timeField(axis, now), Object.assign(timeField(axis, now), { value: "" })];
  const fields = el("fieldset", {}, labelled("Unit", which), labelled("From", from), labelled("Until", to));
  const note = quiet("This adds a line to the model. A load that is running then has failed.");
  if (!(await ask("Close a unit", [fields, note], ["Close it"]))) return;
  const { machine, unit } = plan.units[which.selectedIndex] ?? { machine: "", unit: 0 };
  const { shop, reading } = await snapshot();
  const statement = reading.outline.machines.find(({ name }) => name === machine);
  if (!statement) return tell(`The model no longer has the machine ${machine}.`, true);
  const written = ({ value }: HTMLInputElement): string =>
    axis.hasClock ? quoted(value.replace("T", " ")) : value;
  const line = `closed ${written(from)} to ${written(to)} on unit ${unit}`;
  change("Close a unit", { model: withLineIn(shop.model, statement.span, line) });
}
