// The form that writes a model for a spreadsheet of orders.
import { track } from "../actions";
import { ask } from "../dialog";
import {
  button,
  type Child,
  type Choices,
  choice,
  el,
  field,
  fill,
  folded,
  labelled,
  messages,
  tell,
} from "../dom";
import type { Survey } from "../engine/results";
import { service } from "../engine/workers";
import { presentMoment } from "../plan/axis";
import { solve } from "../plan/solving";
import { openNew } from "../shop/keeping";
import { ofModel } from "../shop/requests";
import { BLANK_SHOP, baseName } from "../shop/shop";
import { readModel, snapshot } from "../shop/snapshot";
import { change, work } from "../shop/store";
import { showTab } from "../tabs/tabs";
import {
  type Answers,
  BLANK_ANSWERS,
  BLANK_MACHINE,
  type MachineAnswers,
  modelFrom,
  type Role,
  updatedAnswers,
} from "./answers";
import { machineFields } from "./machine-fields";
import { columnChoices, preview, readTable, sheetOf, type TableFile } from "./tables";

const START_MINUTES = 15;
const ROLES: Record<Role, string> = {
  name: "Order name",
  size: "Size or weight",
  family: "Family, such as a recipe",
  release: "Ready from",
  due: "Due",
  priority: "Priority (high is urgent)",
};
const GOALS: Choices = [
  ["total_tardiness", "Be as little late as possible"],
  ["late_orders", "Have the fewest late orders"],
  ["makespan", "Finish everything soonest"],
  ["total_completion", "Finish orders soonest on average"],
  ["batches", "Run the fewest batches"],
];
const DATE_ORDERS: Choices = [
  ["", "choose…"],
  ["day_first", "day first: 3/4 is 3 April"],
  ["month_first", "month first: 3/4 is 4 March"],
];
const TOO_LARGE: Choices = [
  ["cut", "is cut into parts"],
  ["", "is an error"],
];

const guessed = ({ columns }: Survey, role: string): string =>
  columns.find((column) => column.order_role === role)?.name ?? "";

function guesses(file: TableFile): Answers {
  const { survey } = file;
  const roles = (Object.keys(ROLES) as Role[]).map((role) => [role, guessed(survey, role)]);
  // Whether 1 is the highest priority or the lowest is for the planner to say.
  const columns: Answers["columns"] = { ...Object.fromEntries(roles), priority: "" };
  const time = survey.columns.find((column) => column.order_role === "time");
  const needsClock = survey.columns.some(({ holds }) => holds === "dates" || holds === "lengths");
  return {
    ...BLANK_ANSWERS,
    file: file.name,
    sheet: sheetOf(file),
    columns,
    start: needsClock ? presentMoment(START_MINUTES).replace(" ", "T") : "",
    unit: time?.unit ?? BLANK_ANSWERS.unit,
    machines: [{ ...BLANK_MACHINE, timeColumn: time?.name ?? "" }],
    goal: columns.due ? "total_tardiness" : "makespan",
  };
}

class OrderForm {
  readonly element = el("div");
  private readonly fields = el("div");
  private readonly remarks = el("div", { id: "form-remarks" });
  private readonly text = el("pre");

  constructor(
    private file: TableFile,
    public answers: Answers,
  ) {
    this.element.append(this.fields, this.remarks, folded("The model that this writes", false, this.text));
    this.layOut();
    this.update({});
  }

  /** Only a choice changes which questions there are, so typing is never interrupted. */
  private update(changes: Partial<Answers>): void {
    const answers = { ...this.answers, ...changes };
    const taken = [...Object.values(answers.columns), ...answers.machines.map((own) => own.timeColumn)];
    const doubtful = ["name", "release", "due"].map((role) => guessed(this.file.survey, role));
    this.answers = { ...answers, unused: doubtful.filter((header) => header && !taken.includes(header)) };
    this.text.textContent = modelFrom(this.answers);
    if (!document.activeElement?.matches("input, textarea")) this.layOut();
    track(this.tryModel());
  }

  private async tryModel(): Promise<void> {
    const { answers, file } = this;
    const isComplete = this.fields.querySelector(":invalid") === null;
    const shop = {
      ...BLANK_SHOP,
      name: "the model",
      model: modelFrom(answers),
      files: { [file.name]: file.bytes },
    };
    const diagnostics = isComplete ? (await service.ask(ofModel(shop, "check"))).diagnostics : [];
    if (answers === this.answers) fill(this.remarks, ...messages(diagnostics));
  }

  private async takeSheet(sheet: string): Promise<void> {
    this.file = (await readTable(this.file.name, this.file.bytes, sheet)) ?? this.file;
    const guess = guesses(this.file);
    const timeColumn = guess.machines[0]?.timeColumn ?? "";
    const machines = this.answers.machines.map((own, index) => ({
      ...own,
      timeColumn: index ? "" : timeColumn,
    }));
    this.update({ ...guess, machines, start: this.answers.start || guess.start });
  }

  private columnField(role: Role): HTMLElement {
    const { columns } = this.answers;
    const take = (header: string): void =>
      this.update({ columns: { ...this.answers.columns, [role]: header } });
    const select = choice(columnChoices(this.file.survey.columns, "none"), columns[role], take);
    return labelled(ROLES[role], select);
  }

  private updateMachine(index: number, changes: Partial<MachineAnswers> | null): void {
    const { machines } = this.answers;
    const changed = changes ? [{ ...BLANK_MACHINE, ...machines[index], ...changes }] : [];
    this.update({ machines: machines.toSpliced(index, 1, ...changed) });
  }

  private planFields(): Child[] {
    const { answers } = this;
    const hasShifts = answers.machines.some((own) => own.shiftDays);
    const start = field(answers.start, (value) => this.update({ start: value }), {
      type: "datetime-local",
      required: hasShifts,
    });
    const dates = Object.assign(
      choice(DATE_ORDERS, answers.dates, (value) => this.update({ dates: value })),
      { required: true },
    );
    const more = el("textarea", {
      value: answers.moreLines,
      rows: 1,
      oninput: () => this.update({ moreLines: more.value }),
    });
    return [
      labelled("The plan starts", start),
      labelled(
        "Times are in",
        choice(["seconds", "minutes", "hours", "days"], answers.unit, (unit) => this.update({ unit })),
      ),
      this.file.survey.has_doubtful_dates && labelled("Dates are written", dates),
      labelled(
        "Goal",
        choice(GOALS, answers.goal, (goal) => this.update({ goal })),
      ),
      answers.columns.size !== "" &&
        labelled(
          "An order that is too large",
          choice(TOO_LARGE, answers.cuts ? "cut" : "", (cut) => this.update({ cuts: cut !== "" })),
        ),
      labelled("Further lines for the model", more),
    ];
  }

  private layOut(): void {
    const { answers, file } = this;
    const roles = (Object.keys(ROLES) as Role[]).map((role) => this.columnField(role));
    const machines = answers.machines.map((_, index) =>
      machineFields(answers, index, file.survey.columns, (changes) => this.updateMachine(index, changes)),
    );
    fill(
      this.fields,
      ...preview(file, (sheet) => track(this.takeSheet(sheet))),
      el("fieldset", {}, el("legend", {}, "Columns, guessed from their headers: check each"), ...roles),
      ...machines,
      button("Add a machine", () => this.updateMachine(this.answers.machines.length, {})),
      el("fieldset", {}, el("legend", {}, "The plan"), ...this.planFields()),
    );
  }
}

async function askForAnswers(file: TableFile, answers: Answers, note?: Child): Promise<Answers | null> {
  const form = new OrderForm(file, answers);
  return (await ask(`Plan the orders in ${file.name}`, [note, form.element], ["Write the model and plan"]))
    ? form.answers
    : null;
}

async function planIfSound(): Promise<void> {
  showTab("Model");
  showTab("Plan");
  if ((await snapshot()).reading.explanation) await solve();
}

export async function startShop(file: TableFile): Promise<void> {
  const answers = await askForAnswers(file, guesses(file));
  if (!answers) return;
  const name = file.name.replace(/\.\w+$/, "");
  const options = { ...BLANK_SHOP.options, seconds: work.shop.options.seconds };
  openNew({
    ...BLANK_SHOP,
    name,
    options,
    answers,
    model: modelFrom(answers),
    files: { [file.name]: file.bytes },
  });
  await planIfSound();
}

export async function reopenOrderForm(): Promise<void> {
  const { shop, reading } = await snapshot();
  const name = baseName(reading.outline.orders?.file ?? "");
  const bytes = shop.files[name];
  if (!shop.answers || !bytes)
    return tell("The form needs the model's order book. Drop it onto the page.", true);
  const file = await readTable(name, bytes, shop.answers.sheet);
  const earlier = updatedAnswers(shop.answers, shop.model, reading.outline);
  const written = await readModel({ ...shop, model: modelFrom(earlier) });
  const words =
    "You have edited the model's text. Writing it again drops those edits; Undo brings them back.";
  const note = written.basis !== reading.basis && el("p", { className: "warning" }, words);
  const answers = file && (await askForAnswers(file, earlier, note));
  if (!answers) return;
  change("Answer the form", { answers, model: modelFrom(answers) });
  await planIfSound();
}
