// The form's answers, and the model that they stand for.
import { quoted, tableStatement, textIn } from "../editing/model-text";
import type { Outline } from "../engine/results";
import { baseName } from "../shop/shop";

export const BLANK_MACHINE = {
  name: "",
  /** Whether it is a choice beside the machine before it, rather than a further stage. */
  isAlternative: false,
  units: "1",
  capacity: "",
  /** A header; with none, every batch takes `time`. */
  timeColumn: "",
  time: "",
  keepsFamiliesApart: true,
  changeover: "",
  /** "day" or "weekday"; empty if it never closes. */
  shiftDays: "",
  shiftStart: "06:00",
  shiftEnd: "22:00",
  /** "open" or "loading". */
  shiftRule: "open",
  /** Lines that have been added to the model since. */
  closures: [] as string[],
};

export const BLANK_ANSWERS = {
  file: "",
  sheet: "",
  /** The header of each of the model's columns, or nothing. */
  columns: { name: "", size: "", family: "", release: "", due: "", priority: "" },
  /** Headers that look like one of those, and are not. */
  unused: [] as string[],
  dates: "",
  start: "",
  unit: "minutes",
  machines: [BLANK_MACHINE],
  cuts: true,
  goal: "makespan",
  moreLines: "",
  /** The statement that has been added to the model since. */
  progress: "",
};

export type Answers = typeof BLANK_ANSWERS;
export type MachineAnswers = typeof BLANK_MACHINE;
export type Role = keyof Answers["columns"];

type Line = string | false;

const lines = (...all: Line[]): string => all.filter(Boolean).join("\n");
const numbered = (stem: string, index: number): string => (index > 0 ? `${stem}${index + 1}` : stem);
const nameOf = ({ name }: MachineAnswers): string => (/^\p{L}[\p{L}\w]*$/u.test(name) ? name : quoted(name));

const limitOf = ({ name }: MachineAnswers): string => `limit_${name.replace(/[^\p{L}\w]+/gu, "_")}`;

const timeHeaders = ({ machines }: Answers): string[] => [
  ...new Set(machines.map((machine) => machine.timeColumn).filter(Boolean)),
];

function machineStatement(answers: Answers, machine: MachineAnswers): string {
  const { size, family } = answers.columns;
  const { units, capacity, timeColumn, changeover, shiftDays, shiftRule } = machine;
  const time = timeColumn
    ? `max(${numbered("time", timeHeaders(answers).indexOf(timeColumn))})`
    : machine.time;
  const separates = family !== "" && machine.keepsFamiliesApart;
  return lines(
    `machine ${nameOf(machine)} {`,
    units !== "1" && `  units ${units}`,
    capacity !== "" && `  capacity ${size ? "size" : "orders"} ${limitOf(machine)}`,
    `  duration ${time}`,
    separates && "  separate family",
    separates && changeover !== "" && `  changeover family { * -> * ${changeover} }`,
    shiftDays !== "" && `  ${shiftRule} "${machine.shiftStart}" to "${machine.shiftEnd}" every ${shiftDays}`,
    ...machine.closures.map((line) => `  ${line}`),
    "}",
  );
}

function flowStatement({ machines }: Answers): Line {
  const parts = machines.map(
    (own, index) => (index === 0 ? "" : own.isAlternative ? " | " : " -> ") + nameOf(own),
  );
  return machines.length > 1 && `flow ${parts.join("")}`;
}

function ordersStatement(answers: Answers): string {
  const roles = Object.entries(answers.columns).filter(([, header]) => header);
  const times = timeHeaders(answers).map((header, index): [string, string] => [
    numbered("time", index),
    header,
  ]);
  return tableStatement("orders", answers.file, answers.sheet, [...roles, ...times]);
}

/** Parts must pass every stage, so they are cut to its largest machine, and to the smallest of those. */
function cutStatement({ machines, columns, cuts }: Answers): Line {
  const stages: { machine: MachineAnswers; capacity: number }[] = [];
  for (const machine of machines) {
    const own = { machine, capacity: Number(machine.capacity || Infinity) };
    const beside = machine.isAlternative ? stages.pop() : undefined;
    stages.push(beside && beside.capacity >= own.capacity ? beside : own);
  }
  const [narrowest] = stages
    .filter((stage) => stage.capacity < Infinity)
    .sort((a, b) => a.capacity - b.capacity);
  return (
    cuts &&
    columns.size !== "" &&
    narrowest !== undefined &&
    `cut orders at size ${limitOf(narrowest.machine)}`
  );
}

function goalStatement({ goal, columns }: Answers): string {
  const takesWeights = ["total_tardiness", "late_orders", "total_completion"].includes(goal);
  const weights = columns.priority && takesWeights ? " weighted by priority" : "";
  return `minimize ${goal}${weights} then changes${goal === "makespan" ? "" : " then makespan"}`;
}

export function modelFrom(answers: Answers): string {
  const { start, dates, unused, machines } = answers;
  const limits = machines.map((own) => own.capacity !== "" && `param ${limitOf(own)} = ${own.capacity}`);
  const paragraphs = [
    lines(
      start !== "" && `clock "${start.replace("T", " ")}" in ${answers.unit}`,
      dates !== "" && `dates ${dates}`,
    ),
    lines(...limits),
    ...machines.map((machine) => machineStatement(answers, machine)),
    flowStatement(answers),
    ordersStatement(answers),
    lines(unused.length > 0 && `assume unused ${unused.map(quoted).join(", ")}`, cutStatement(answers)),
    answers.moreLines.trim(),
    goalStatement(answers),
    answers.progress,
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

/** Takes over what the page's other controls have written into the model since. */
export function updatedAnswers(answers: Answers, model: string, outline: Outline): Answers {
  const machines = answers.machines.map((machine) => {
    const statement = outline.machines.find(({ name }) => name === machine.name);
    const ownLines = statement ? textIn(model, statement.span).split("\n") : [];
    const closures = ownLines.map((line) => line.trim()).filter((line) => line.startsWith("closed "));
    const limit = outline.params.find(({ name }) => name === limitOf(machine))?.value;
    return { ...machine, closures, capacity: limit && Number(limit) >= 0 ? limit : machine.capacity };
  });
  const progress = outline.progress ? textIn(model, outline.progress.span) : "";
  return { ...answers, machines, progress, file: baseName(outline.orders?.file ?? "") };
}
