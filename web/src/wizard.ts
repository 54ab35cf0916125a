// A short form that writes a first model for a spreadsheet.
import { button, byId, choice, el, fill, labelled } from "./dom";
import { quoted } from "./editor";
import type { Column } from "./protocol";

const ROLES = {
  name: ["Order name", /order|name|job|^no\b|\bid\b/i],
  size: ["Size or weight", /size|weight|kg|qty|quantity|volume/i],
  time: ["Time in the machine", /time|soak|duration|min\b|hours/i],
  family: ["Keep apart by", /recipe|family|alloy|colou?r/i],
  release: ["Ready from", /release|arriv|ready/i],
  due: ["Due", /due|ship|deliver/i],
} as const;

type Role = keyof typeof ROLES;

const GOALS: [string, string][] = [
  ["total_tardiness then makespan", "Be as little late as possible"],
  ["late_orders then makespan", "Have the fewest late orders"],
  ["makespan", "Finish everything soonest"],
  ["total_completion", "Finish orders soonest on average"],
  ["batches then makespan", "Run the fewest batches"],
];

const firstDate = (columns: Column[]): string | undefined =>
  columns
    .flatMap((column) => column.first)
    .filter((cell) => /^20\d\d-\d\d-\d\d/.test(cell))
    .sort()[0];

function modelFrom(file: string, value: (field: string) => string): string {
  const roles = (Object.keys(ROLES) as Role[]).filter(value);
  const lines = [
    value("start") && `clock "${value("start").replace("T", " ")}" in ${value("unit")}\n`,
    `param limit = ${value("capacity")}\n`,
    `machine ${quoted(value("machine"))} {`,
    value("units") !== "1" && `  units ${value("units")}`,
    `  capacity ${value("size") ? "size" : "orders"} limit`,
    `  duration ${value("time") ? "max(time)" : value("duration")}`,
    value("family") && "  separate family",
    "}\n",
    `orders from ${quoted(file)} {`,
    ...roles.map((role) => `  ${role} = ${quoted(value(role))}`),
    "}\n",
    value("size") && value("cut") && "cut orders at size limit\n",
    `minimize ${value("goal")}\n`,
  ];
  return lines.filter(Boolean).join("\n");
}

export function askForModel(
  file: string,
  rows: number,
  columns: Column[],
  done: (model: string) => unknown,
): void {
  const options = columns.map(({ name, first }): [string, string] => [
    name,
    `${name} (${first[0] ?? ""}, …)`,
  ]);
  const controls = new Map<string, HTMLInputElement | HTMLSelectElement>();
  const field = (id: string, label: string, control: HTMLInputElement | HTMLSelectElement): HTMLElement => {
    controls.set(id, control);
    return labelled(label, control);
  };
  const value = (id: string): string => controls.get(id)?.value ?? "";
  const number = (given: string, step = "any"): HTMLInputElement =>
    el("input", { type: "number", min: step === "any" ? "0" : "1", step, required: true, value: given });
  const roles = Object.entries(ROLES).map(([role, [label, likely]]) => {
    const taken = [...controls.values()].map((control) => control.value);
    const guess = columns.find(({ name }) => likely.test(name) && !taken.includes(name));
    return field(role, label, choice([["", "none"], ...options], guess?.name ?? ""));
  });
  const date = firstDate(columns);
  const dialog = byId<HTMLDialogElement>("dialog");
  const form = el(
    "form",
    { method: "dialog", onsubmit: () => done(modelFrom(file, value)) },
    el("h2", {}, `Plan the ${rows} rows of ${file}`),
    el("fieldset", {}, el("legend", {}, "Columns"), ...roles),
    el(
      "fieldset",
      {},
      el("legend", {}, "Machine and goal"),
      field("machine", "Machine", el("input", { value: "oven", required: true })),
      field("units", "How many", number("1", "1")),
      field("capacity", "A batch holds up to", number("")),
      field("duration", "Time of a batch, if no column", number("60")),
      field("unit", "Times are in", choice(["minutes", "hours", "days"].map((unit) => [unit, unit]))),
      field(
        "start",
        "Plan starts, if there are dates",
        el("input", { type: "datetime-local", value: date ? `${date.slice(0, 10)}T00:00` : "" }),
      ),
      field(
        "cut",
        "An order too large for a batch",
        choice([
          ["cut", "is cut into parts"],
          ["", "is an error"],
        ]),
      ),
      field("goal", "Goal", choice(GOALS, GOALS[value("due") ? 0 : 2]?.[0])),
    ),
    el(
      "p",
      { className: "row" },
      el("button", { className: "primary" }, "Write the model and plan"),
      button("Cancel", () => dialog.close()),
    ),
  );
  fill(dialog, form);
  dialog.showModal();
}
