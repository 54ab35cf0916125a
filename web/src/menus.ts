// The dialogs behind Shops, Download and Share.
import { act } from "./actions";
import { ask, closeDialog } from "./dialog";
import {
  button,
  type Child,
  download,
  el,
  field,
  fill,
  folded,
  labelled,
  quiet,
  row,
  table,
  tell,
  tellOfErrors,
} from "./dom";
import { encode, type Request } from "./engine/protocol";
import { service } from "./engine/workers";
import { stopSearch } from "./plan/solving";
import { openExample, openNew, openStored, storedId, storedShops } from "./shop/keeping";
import { fileOf, fragmentOf, SHOP_EXTENSION, shopInLink } from "./shop/records";
import { fileStem, formulationOptions, ofModel, showing } from "./shop/requests";
import * as shelf from "./shop/shelf";
import { BLANK_SHOP } from "./shop/shop";
import { snapshot } from "./shop/snapshot";
import { work } from "./shop/store";
import { columnOptions } from "./tabs/report";
import { showTab } from "./tabs/tabs";

const NEW_MODEL = `machine oven {
  capacity size 10
  duration max(time)
}

orders {
  name  size  time
  A     4     2
}

minimize makespan
`;
const DATE_WORDS = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
const PLAN_FORMATS = {
  Workbook: "xlsx",
  "Web page": "html",
  Chart: "svg",
  CSV: "csv",
  JSON: "json",
  Text: "text",
};
const FORMULATION_FORMATS = {
  "CPLEX LP": "cplex-lp",
  "lp_solve LP": "lp",
  MPS: "mps",
  MathProg: "gmpl",
  LaTeX: "latex",
  Markdown: "markdown",
};
const EXTENSIONS: Record<string, string> = {
  text: "txt",
  "cplex-lp": "lp",
  gmpl: "mod",
  latex: "tex",
  markdown: "md",
};

/** A button that leaves the dialog for another shop. */
function opener(label: string, open: () => unknown, className = "link"): HTMLElement {
  const leave = (): void => {
    closeDialog();
    stopSearch();
    act(open);
  };
  return button(label, leave, { className });
}

export async function openLink(link: string): Promise<void> {
  const shop = await shopInLink(link).catch(() => null);
  if (shop) openNew(shop);
  else tell("This link is damaged or cut short. Your work is unchanged.", true);
}

function newModel(): void {
  openNew({ ...BLANK_SHOP, model: NEW_MODEL });
  showTab("Model");
}

async function saveAll(entries: shelf.Entry[]): Promise<void> {
  const stored = await Promise.all(entries.map((entry) => shelf.read(entry.id)));
  download(`all shops${SHOP_EXTENSION}`, fileOf(stored.flatMap((own) => own?.work.shop ?? [])));
}

async function listShops(listing: HTMLElement): Promise<void> {
  const own = (await storedShops()).filter((entry) => !entry.example);
  const relisting = (label: string, { name }: shelf.Entry, action: () => Promise<void>): Child =>
    button(label, () => act(() => action().then(() => listShops(listing))), {
      ariaLabel: `${label} ${name}`,
    });
  const dateOf = ({ changed }: shelf.Entry): string =>
    changed ? DATE_WORDS.format(changed) : "before dates were kept";
  const kept = own.filter((entry) => !entry.isDeleted);
  const keptRows = kept.map((entry) => [
    opener(entry.name || "(no name)", () => openStored(entry.id)),
    dateOf(entry),
    entry.id === storedId() ? "open here" : relisting("Delete", entry, () => shelf.setDeleted(entry, true)),
  ]);
  const deletedRows = own
    .filter((entry) => entry.isDeleted)
    .map((entry) => [
      entry.name,
      dateOf(entry),
      relisting("Restore", entry, () => shelf.setDeleted(entry, false)),
      relisting("Erase for good", entry, () => shelf.erase(entry.id)),
    ]);
  fill(
    listing,
    kept.length > 0
      ? table(["Your shops", "Last changed", ""], keptRows)
      : quiet("You have no shops of your own yet."),
    kept.length > 0 && row(button("Save them all as one file", () => act(() => saveAll(kept)))),
    deletedRows.length > 0 &&
      folded("Deleted shops", listing.querySelector("details[open]") !== null, table([], deletedRows)),
  );
}

export async function showShops(): Promise<void> {
  const listing = el("div", { id: "shop-list" });
  await listShops(listing);
  const groups = [...new Set(BUNDLE.examples.map(({ group }) => group))].flatMap((group) => {
    const examples = BUNDLE.examples.filter((example) => example.group === group);
    const openers = examples.map(({ title, path }) => opener(title, () => openExample(path)));
    return [el("h3", {}, group), el("div", { className: "columns" }, ...openers)];
  });
  const link = field("", undefined, { placeholder: "paste it here" });
  const linkOpener = opener("Open the link", () => openLink(link.value), "");
  link.onkeydown = ({ key }) => key !== "Enter" || Boolean(linkOpener.click());
  const copy = (): void => openNew({ ...work.shop, name: `${work.shop.name}, a copy` });
  const starts = row(
    opener("New model", newModel, ""),
    opener("Copy this shop", copy, ""),
    labelled("A link", link),
    linkOpener,
  );
  ask("Shops", [starts, listing, ...groups]);
}

async function downloadOutput(name: string, request: Request): Promise<void> {
  const { output, diagnostics } = await service.ask(request);
  const { format = "" } = request;
  if (output.length > 0) download(`${name}.${EXTENSIONS[format] ?? format}`, output);
  else tellOfErrors(diagnostics);
}

async function downloadPlan(format: string): Promise<void> {
  const current = await snapshot();
  const request = showing(current.shop, format, [["to-file", ""], ...columnOptions(current)]);
  await downloadOutput(`${fileStem(current.shop)} plan`, request);
}

const downloadFormulation = (format: string): Promise<void> =>
  downloadOutput(
    fileStem(work.shop),
    ofModel(work.shop, "emit", { format, options: formulationOptions(work.shop) }),
  );

export function showDownloads(): void {
  const offer = (label: string, action: () => unknown): HTMLElement =>
    button(label, () => {
      closeDialog();
      act(action);
    });
  const offers = (formats: Record<string, string>, action: (format: string) => unknown): HTMLElement =>
    row(...Object.entries(formats).map(([label, format]) => offer(label, () => action(format))));
  const stem = fileStem(work.shop);
  const algebra = Object.entries(work.shop.algebra).map(([name, { text }]) =>
    offer(name, () => download(name, encode(text))),
  );
  ask("Download", [
    el("h3", {}, "The plan"),
    work.shop.plan ? offers(PLAN_FORMATS, downloadPlan) : quiet("There is no plan yet."),
    el("h3", {}, "The shop"),
    row(
      offer("All of it, as one file", () => download(stem + SHOP_EXTENSION, fileOf([work.shop]))),
      offer("The model", () => download(`${stem}.bsm`, encode(work.shop.model))),
      ...algebra,
    ),
    el("h3", {}, "The formulation"),
    offers(FORMULATION_FORMATS, downloadFormulation),
  ]);
}

export async function showLink(): Promise<void> {
  const fragment = await fragmentOf(work.shop);
  if (!fragment)
    return tell("This shop is too large for a link. Download all of it as one file, and send that.", true);
  // A file's address is the sender's own, and no use to anyone else.
  const isHosted = location.protocol !== "file:";
  const value = `${isHosted ? location.origin + location.pathname : "batchwright.html"}#${fragment}`;
  const link = el("textarea", {
    value,
    readOnly: true,
    rows: 4,
    ariaLabel: "Link",
    onfocus: () => link.select(),
  });
  const copy = button("Copy", async () => {
    link.select();
    copy.textContent = await navigator.clipboard.writeText(value).then(
      () => "Copied",
      () => "Press Ctrl+C",
    );
  });
  const words = "It holds the model, its files and the plan.";
  ask("A link to this shop", [
    el("p", {}, words, !isHosted && " Its reader pastes it into their own page, under Shops."),
    link,
    copy,
  ]);
}
