// The form's questions about one machine.
import { button, type Child, type Choices, choice, el, field, labelled } from "../dom";
import type { Column } from "../engine/results";
import type { Answers, MachineAnswers } from "./answers";
import { columnChoices } from "./tables";

const SHIFT_DAYS: Choices = [
  ["", "day and night"],
  ["weekday", "a shift on weekdays"],
  ["day", "a shift every day"],
];
const SHIFT_RULES: Choices = [
  ["open", "ends within the shift"],
  ["loading", "may run on after it"],
];

type TextKey = {
  [Key in keyof MachineAnswers]: MachineAnswers[Key] extends string ? Key : never;
}[keyof MachineAnswers];

/** `update` takes the machine's changed answers, or null to remove it. */
export function machineFields(
  answers: Answers,
  index: number,
  columns: Column[],
  update: (changes: Partial<MachineAnswers> | null) => void,
): Child {
  const machine = answers.machines[index];
  if (!machine) return null;
  const named = (label: string, control: HTMLElement): HTMLElement =>
    labelled(
      label,
      Object.assign(control, { ariaLabel: index > 0 ? `${label} (machine ${index + 1})` : label }),
    );
  const text = (label: string, key: TextKey, more: Partial<HTMLInputElement>): HTMLElement => {
    const input = field(machine[key], undefined, more);
    input.oninput = () => update({ [key]: input.value.trim() });
    return named(label, input);
  };
  const number = (label: string, key: TextKey, more: Partial<HTMLInputElement> = {}): HTMLElement =>
    text(label, key, { type: "number", min: "0", step: "any", ...more });
  const select = (label: string, key: TextKey, choices: Choices): HTMLElement =>
    named(
      label,
      choice(choices, machine[key], (value) => update({ [key]: value })),
    );
  const either = (
    label: string,
    key: "isAlternative" | "keepsFamiliesApart",
    no: string,
    yes: string,
  ): HTMLElement =>
    named(
      label,
      choice([no, yes], machine[key] ? yes : no, (value) => update({ [key]: value === yes })),
    );
  const { size, family } = answers.columns;
  const hasShift = machine.shiftDays !== "";
  return el(
    "fieldset",
    {},
    el(
      "legend",
      {},
      `Machine ${index + 1} `,
      index > 0 && button("Remove", () => update(null), { className: "link" }),
    ),
    text("Name", "name", { required: true, placeholder: "such as oven" }),
    index > 0 &&
      either("An order goes here", "isAlternative", "after the one above", "instead of the one above"),
    number("How many alike", "units", { min: "1", step: "1", required: true }),
    number(`Holds up to (${size || "orders"})`, "capacity", {
      required: index === 0,
      placeholder: index ? "no limit" : "",
    }),
    select("Time: the longest of", "timeColumn", columnChoices(columns, "no column: a fixed time")),
    !machine.timeColumn && number(`Time of a batch (${answers.unit})`, "time", { required: true }),
    family !== "" && either("Families", "keepsFamiliesApart", "may mix", "are kept apart"),
    family !== "" &&
      machine.keepsFamiliesApart &&
      number(`Changeover (${answers.unit})`, "changeover", { placeholder: "none" }),
    select("It works", "shiftDays", SHIFT_DAYS),
    hasShift && text("Shift starts", "shiftStart", { type: "time", required: true }),
    hasShift && text("Shift ends", "shiftEnd", { type: "time", required: true }),
    hasShift && select("A batch", "shiftRule", SHIFT_RULES),
  );
}
