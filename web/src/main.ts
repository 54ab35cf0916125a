// Puts the page together: its menus, and the files that come in.
import { MOST_BYTES, unpack } from "./bytes";
import { button, byId, el, fill, tell, tellOf } from "./dom";
import { Editor, quoted } from "./editor";
import { lesson } from "./markdown";
import { Planner } from "./planner";
import { type Column, decode, type Files, OK } from "./protocol";
import { DOWNLOADS, downloadAs, showTab, TABS } from "./views";
import { askForModel } from "./wizard";
import { service } from "./workers";
import { earlierWork, link, save, savedWork, shelve, type Work, work, workInLink } from "./workspace";

const MOST_MODEL_BYTES = 20e6;
const PLAN_HEADERS = ["machine", "batch", "order"];

const planner = new Planner();
let isOpening = false;
let refresh = 0;

const solve = (): Promise<unknown> => Promise.all([showTab("Plan"), planner.solve()]);

const editor = new Editor(() => {
  if (isOpening) return;
  planner.outdate();
  save();
  clearTimeout(refresh);
  refresh = window.setTimeout(() => byId("view").hidden || showTab(), 600);
}, solve);

function showFiles(): void {
  const names = Object.keys(work.files);
  byId("files").textContent = [`${work.name}.bsm`, ...names].join(" · ");
}

async function open(next: Work): Promise<void> {
  const old = { ...work };
  Object.assign(work, next);
  isOpening = true;
  editor.replace(next.model);
  isOpening = false;
  planner.open();
  showFiles();
  showTab();
  const isExample = BUNDLE.examples.some((example) => example.model === old.model);
  if (old.model && (old.plan || !isExample)) await shelve(old);
  await Promise.all([save(), fillMenu()]);
}

async function openExample(path: string): Promise<void> {
  const example = BUNDLE.examples.find((own) => own.path === path);
  if (!example) return;
  const files: Files = {};
  for (const [name, packed] of Object.entries(example.files)) files[name] = await unpack(packed);
  await open({ name: example.title.replaceAll("/", "-"), model: example.model, files, plan: null });
}

function showLesson(text: string): void {
  fill(byId("lesson"), ...lesson(text, openExample));
}

function fillSelect(
  id: string,
  title: string,
  entries: [group: string, label: string, action: () => unknown][],
): void {
  const select = byId<HTMLSelectElement>(id);
  const groups = [...new Set(entries.map(([group]) => group))].map((label) => {
    const options = entries.map(
      ([group, text], index) => group === label && el("option", { value: `${index}` }, text),
    );
    return el("optgroup", { label }, ...options);
  });
  fill(select, el("option", { value: "" }, title), ...groups);
  select.onchange = () => {
    const action = select.value ? entries[Number(select.value)]?.[2] : undefined;
    select.value = "";
    action?.();
  };
}

type Entry = Parameters<typeof fillSelect>[2][number];

async function fillMenu(): Promise<void> {
  const read = (text: string): Promise<void> => {
    showLesson(text);
    return showTab("Lesson");
  };
  fillSelect("library", "Examples and lessons", [
    ...(await earlierWork()).map((old): Entry => ["Your earlier work", old.name, () => open(old)]),
    ...BUNDLE.examples.map(({ group, title, path }): Entry => [group, title, () => openExample(path)]),
    ...BUNDLE.lessons.map(({ title, text }): Entry => ["Lessons", title, () => read(text)]),
  ]);
}

async function takePlan(bytes: Uint8Array): Promise<void> {
  const plan = await planner.verify(bytes);
  if (plan) planner.adopt(plan);
}

async function takeTable(name: string, bytes: Uint8Array): Promise<void> {
  const reply = await service.ask({ command: "columns", files: { [name]: bytes }, argument: name });
  if (reply.code !== OK) return tellOf(reply.diagnostics);
  const { rows, columns }: { rows: number; columns: Column[] } = JSON.parse(decode(reply.output));
  if (work.model.includes(quoted(name)) || work.model.includes(`/${name}"`)) {
    await shelve({ ...work });
    work.files = { ...work.files, [name]: bytes };
    showFiles();
    editor.replace(work.model);
    await fillMenu();
    return tell(`${name} is read. Solve afresh, or replan to keep what can stay.`);
  }
  const isPlan = PLAN_HEADERS.every((header) => columns.some((column) => column.name === header));
  if (isPlan || (await isPlanWorkbook(name, bytes))) return takePlan(bytes);
  if (rows === 0) return tell(`${name} has no rows below its header.`, true);
  askForModel(name, rows, columns, async (model) => {
    await open({ name: name.replace(/\.\w+$/, ""), model, files: { [name]: bytes }, plan: null });
    await solve();
  });
}

// Our own workbooks open on a summary, and hold the plan on another sheet.
async function isPlanWorkbook(name: string, plan: Uint8Array): Promise<boolean> {
  const question = { command: "show", model: work.model, files: work.files, plan };
  return /\.xlsx$/i.test(name) && (await service.ask(question)).output.length > 0;
}

async function takeModel(name: string, bytes: Uint8Array): Promise<void> {
  if (bytes.length > MOST_MODEL_BYTES || bytes.includes(0))
    return tell(`${name} is no model that can be edited here: it is too large, or is not text.`, true);
  const model = decode(bytes);
  const files = Object.fromEntries(Object.entries(work.files).filter(([file]) => model.includes(file)));
  await open({ name: name.replace(/\.bsm$/i, ""), model, files, plan: null });
}

async function take(list: FileList | null | undefined): Promise<void> {
  const isModel = (file: File): boolean => /\.bsm$/i.test(file.name);
  const files = [...(list ?? [])].sort((a, b) => Number(isModel(b)) - Number(isModel(a)));
  for (const file of files) {
    if (file.size > MOST_BYTES)
      return tell(`${file.name} is larger than 200 MB. Your work is unchanged.`, true);
    const buffer = await file.arrayBuffer().catch(() => null);
    if (!buffer) return tell(`${file.name} cannot be read.`, true);
    const bytes = new Uint8Array(buffer);
    if (isModel(file)) await takeModel(file.name, bytes);
    else if (/\.json$/i.test(file.name)) await takePlan(bytes);
    else await takeTable(file.name, bytes);
  }
}

function showDialog(title: string, body: HTMLElement): void {
  const dialog = byId<HTMLDialogElement>("dialog");
  fill(
    dialog,
    el("h2", {}, title),
    body,
    el(
      "p",
      {},
      button("Close", () => dialog.close()),
    ),
  );
  dialog.showModal();
}

async function share(): Promise<void> {
  const value = await link();
  if (!value)
    return tell("This is too large for a link. Download the model, and send it with its orders.", true);
  const field = el("textarea", {
    value,
    readOnly: true,
    rows: 4,
    ariaLabel: "Link",
    onfocus: () => field.select(),
  });
  showDialog("A link with this model and its order book", field);
}

async function openLink(): Promise<void> {
  const fragment = location.hash.slice(1);
  if (!fragment) return;
  history.replaceState(null, "", location.href.split("#")[0]);
  await workInLink(fragment).then(open, () =>
    tell("This link is damaged or cut short. Your work is unchanged.", true),
  );
}

function listen(): void {
  const picker = byId<HTMLInputElement>("picker");
  picker.onchange = () => take(picker.files).finally(() => (picker.value = ""));
  byId("open").onclick = () => picker.click();
  byId("solve").onclick = solve;
  byId("stop").onclick = () => planner.stop();
  byId("format").onclick = () => editor.format();
  byId("share").onclick = share;
  byId("dismiss").onclick = () => tell();
  byId("about").onclick = () => showDialog("Licences", el("pre", { tabIndex: 0 }, BUNDLE.licences));
  byId("plan").onkeydown = (event) => {
    const isTyping = event.target instanceof HTMLInputElement;
    if (event.key === "z" && (event.ctrlKey || event.metaKey) && !isTyping) planner.undo();
  };
  window.onhashchange = openLink;
  document.ondragover = (event) => event.preventDefault();
  const drop = (event: DragEvent): void => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    take(event.dataTransfer.files);
  };
  document.addEventListener("drop", drop, { capture: true });
}

async function start(): Promise<void> {
  listen();
  fill(
    byId("tabs"),
    ...TABS.map((name) =>
      Object.assign(
        button(name, () => showTab(name)),
        { role: "tab" },
      ),
    ),
  );
  fillSelect(
    "download",
    "Download",
    DOWNLOADS.map(([label]): Entry => [label.split(":")[0] ?? "", label, () => downloadAs(label)]),
  );
  showLesson(BUNDLE.lessons[0]?.text ?? "");
  const saved = await savedWork();
  await (saved ? open(saved) : openExample("examples/first.bsm"));
  await openLink();
  await service.ask({ command: "list" });
  document.body.dataset.ready = "true";
}

start();
