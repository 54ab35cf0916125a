// Files that are opened or dropped. Where one could mean several things, the user is asked.
import { MOST_BYTES } from "../bytes";
import { ask } from "../dialog";
import { el, tell, tellOfErrors } from "../dom";
import { addAlgebraFile } from "../editing/algebra-pane";
import { quoted, replaced, withPlainLineEnds } from "../editing/model-text";
import { decode, type Files, parsed } from "../engine/protocol";
import type { Outline, Plan, Survey, TableStatement } from "../engine/results";
import { service } from "../engine/workers";
import { momentOf, stopSearch } from "../plan/solving";
import { openNew, storedShops } from "../shop/keeping";
import { SHOP_EXTENSION, shopsInFile } from "../shop/records";
import { ofPlan, PLAN_FILE } from "../shop/requests";
import { BLANK_SHOP, baseName, givenPlan, without } from "../shop/shop";
import { readModel, snapshot } from "../shop/snapshot";
import { change, work } from "../shop/store";
import { enquire } from "../tabs/promise";
import { showTab } from "../tabs/tabs";
import { startShop } from "./order-form";
import { modelWithProgress } from "./progress-form";
import { preview, readTable, type TableFile } from "./tables";

const MOST_TEXT_BYTES = 20e6;

const tablesOf = ({ orders, steps, progress }: Outline): TableStatement[] =>
  [orders, steps, progress].filter((table) => table !== undefined);
const filesOf = (outline: Outline): string[] => tablesOf(outline).map(({ file = "" }) => baseName(file));

/** Null, after a message, if it is not text. */
async function textOf(name: string, bytes: Uint8Array): Promise<string | null> {
  const reply =
    bytes.length <= MOST_TEXT_BYTES &&
    (await service.ask({ command: "text", files: { [name]: bytes }, argument: name }));
  if (!reply) tell(`${name} is too large to be edited here.`, true);
  else if (reply.diagnostics.some((found) => found.isError)) tellOfErrors(reply.diagnostics);
  else return withPlainLineEnds(decode(reply.output));
  return null;
}

async function takeModel(name: string, bytes: Uint8Array): Promise<void> {
  const model = await textOf(name, bytes);
  if (model === null) return;
  const shop = { ...BLANK_SHOP, name: name.replace(/\.bsm$/i, ""), model };
  const named = filesOf((await readModel(shop)).outline);
  const files: Files = Object.fromEntries(
    Object.entries(work.shop.files).filter(([file]) => named.includes(file)),
  );
  openNew({ ...shop, files });
  showTab("Model");
  const kept = Object.keys(files).join(" and ");
  if (kept)
    tell(
      `This model reads ${kept}, as the shop that was open has it. Drop in another if that is not the one.`,
    );
}

async function takeAlgebra(name: string, bytes: Uint8Array): Promise<void> {
  const text = await textOf(name, bytes);
  const [whole, added] = ["A whole formulation", "Rows to add to one"];
  const answer = text !== null && (await ask(`What is ${name}?`, [], [whole, added]));
  if (answer) addAlgebraFile(name.replaceAll(",", " "), { text, isAdded: answer === added });
}

async function takeShops(name: string, bytes: Uint8Array): Promise<void> {
  try {
    const shops = shopsInFile(bytes);
    for (const shop of shops.toReversed()) openNew(shop);
    await storedShops();
    if (shops.length > 1) tell(`${shops.length} shops have been added, under Shops.`);
  } catch (error) {
    tell(`${name} cannot be opened: ${error instanceof SyntaxError ? "it is damaged" : error}.`, true);
  }
}

async function takePlan(name: string, bytes: Uint8Array): Promise<void> {
  const request = ofPlan({ ...work.shop, now: "" }, "show", {
    format: "json",
    files: { [PLAN_FILE]: bytes },
  });
  const reply = await service.ask(request);
  const plan = parsed<Plan>(reply);
  if (!plan)
    return tellOfErrors(
      reply.diagnostics.map((own) => (own.file === PLAN_FILE ? { ...own, file: name } : own)),
    );
  change(`Open ${name}`, { plan: givenPlan(decode(reply.output)), refusal: null, now: momentOf(plan) });
  showTab("Plan");
}

/** The file that it replaces goes, unless another of the model's tables is in it. */
async function takeAs(file: TableFile, table: TableStatement | undefined, model: string): Promise<void> {
  const { shop, reading } = await snapshot();
  const others = tablesOf(reading.outline)
    .filter((own) => own !== table)
    .map((own) => baseName(own.file ?? ""));
  const old = baseName(table?.file ?? "");
  const files = others.includes(old) ? shop.files : without(shop.files, old);
  change(`Open ${file.name}`, { model, files: { ...files, [file.name]: file.bytes } });
  showTab("Plan");
}

async function takeInPlaceOf(file: TableFile, table: TableStatement): Promise<void> {
  if (table.file_span)
    await takeAs(file, table, replaced(work.shop.model, table.file_span, quoted(file.name)));
}

async function hasHeadersOf({ survey }: TableFile, { file = "" }: TableStatement): Promise<boolean> {
  const bytes = work.shop.files[baseName(file)];
  const other = bytes && (await readTable(baseName(file), bytes));
  const headers = ({ columns }: Survey): string => JSON.stringify(columns.map(({ name }) => name).sort());
  return Boolean(other && headers(other.survey) === headers(survey));
}

async function takeProgress(file: TableFile, table?: TableStatement): Promise<void> {
  if (table && (await hasHeadersOf(file, table))) return takeInPlaceOf(file, table);
  const model = await modelWithProgress(file);
  if (model) await takeAs(file, table, model);
}

/** What the table could be, the likeliest first. */
function meanings(
  file: TableFile,
  outline: Outline,
  hasPlan: boolean,
): [label: string, take: () => unknown][] {
  const { orders, steps, progress } = outline;
  const { is_plan, sheets, columns } = file.survey;
  const plan: [string, () => unknown] = ["The plan", () => takePlan(file.name, file.bytes)];
  const past: [string, () => unknown] = ["What has run", () => takeProgress(file, progress)];
  const fresh: [string, () => unknown] = ["A new shop's orders", () => startShop(file)];
  // A plan that has the book's name must not take the book's place.
  const isNamedLikeBook = filesOf({ ...outline, progress: undefined }).includes(file.name);
  if (is_plan && (isNamedLikeBook || !sheets.includes("Progress"))) return [plan];
  if (is_plan) return hasPlan ? [past, plan] : [plan, past];
  const headers = columns.map((column) => column.name);
  const shared = outline.columns.filter(({ name }) => headers.includes(name));
  const isLikeBook = shared.length > outline.columns.length / 2;
  const isLikeProgress =
    !isLikeBook &&
    columns.some(({ progress_role }) => ["start", "end", "state"].includes(progress_role ?? ""));
  const all: ([string, () => unknown] | false)[] = [
    isLikeProgress && hasPlan && past,
    !isLikeBook && fresh,
    orders?.file !== undefined && ["This shop's orders", () => takeInPlaceOf(file, orders)],
    hasPlan && ["New orders to promise", () => enquire(file)],
    steps?.file !== undefined && ["This shop's routing", () => takeInPlaceOf(file, steps)],
    (hasPlan || isLikeProgress) && past,
    fresh,
  ];
  return [...new Set(all.filter((own) => own !== false))];
}

async function takeTable(name: string, bytes: Uint8Array): Promise<void> {
  const file = await readTable(name, bytes);
  if (!file) return;
  if (file.survey.columns.length === 0) return tell(`${name} is empty.`, true);
  const { shop, reading } = await snapshot();
  const { outline } = reading;
  const isAwaited = file.survey.is_plan
    ? baseName(outline.progress?.file ?? "") === name
    : filesOf(outline).includes(name);
  if (isAwaited) return change(`Open ${name}`, { files: { ...shop.files, [name]: bytes } });
  const offers = meanings(file, outline, shop.plan !== null);
  const labels = offers.map(([label]) => label);
  const isPlain = labels.length === 1 && !file.survey.is_plan;
  const ofWorkbook =
    "“What has run” reads its sheet Progress. “The plan” reads its batches, and not that sheet.";
  const about = file.survey.is_plan && labels.length > 1 ? [el("p", {}, ofWorkbook)] : preview(file);
  const body = [el("p", {}, `The open shop is “${shop.name}”.`), ...about];
  const answer = isPlain ? labels[0] : await ask(`What is in ${name}?`, body, labels);
  await offers.find(([label]) => label === answer)?.[1]();
}

const READERS: [extension: RegExp, take: (name: string, bytes: Uint8Array) => Promise<void>][] = [
  [new RegExp(`\\${SHOP_EXTENSION}$`, "i"), takeShops],
  [/\.bsm$/i, takeModel],
  [/\.(csv|tsv|xlsx|xlsm|xls|ods)$/i, takeTable],
  [/\.mod$/i, takeAlgebra],
  [/\.json$/i, takePlan],
];

async function takeOther(name: string, bytes: Uint8Array): Promise<void> {
  const isNamed = filesOf((await snapshot()).reading.outline).includes(name);
  const words =
    "The page opens models (.bsm), spreadsheets (.xlsx, .csv), plans (.json), MathProg (.mod) and saved shops.";
  if (isNamed) return takeTable(name, bytes);
  if (!/\.txt$/i.test(name)) return tell(`${name} is of no kind that is known here. ${words}`, true);
  const [model, table] = ["A model", "A table"];
  const answer = await ask(`What is ${name}?`, [], [table, model]);
  if (answer) await (answer === model ? takeModel : takeTable)(name, bytes);
}

/** A model comes before its tables, and those before a plan. */
export async function takeFiles(files: File[]): Promise<void> {
  const rank = (file: File): number => READERS.findIndex(([extension]) => extension.test(file.name)) >>> 0;
  stopSearch();
  for (const file of files.toSorted((a, b) => rank(a) - rank(b))) {
    if (file.size > MOST_BYTES)
      return tell(`${file.name} is larger than 200 MB. Your work is unchanged.`, true);
    const buffer = await file.arrayBuffer().catch(() => null);
    if (!buffer) return tell(`${file.name} cannot be read.`, true);
    await (READERS[rank(file)]?.[1] ?? takeOther)(file.name, new Uint8Array(buffer));
  }
}
