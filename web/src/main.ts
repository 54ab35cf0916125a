// Puts the page together: its header, its keys, and the files that are dropped on it.
import { act } from "./actions";
import { ask } from "./dialog";
import { byId, el, fillChoices, tell, tellOfErrors } from "./dom";
import { startAlgebraPane } from "./editing/algebra-pane";
import { startModelPane } from "./editing/model-pane";
import { startReference } from "./editing/reference";
import { parsed } from "./engine/protocol";
import type { Word } from "./engine/results";
import { service } from "./engine/workers";
import { takeFiles } from "./intake/files";
import { openLink, showDownloads, showLink, showShops } from "./menus";
import { Board } from "./plan/board";
import { solve, stopSearch } from "./plan/solving";
import { resume } from "./shop/keeping";
import { onSnapshot, snapshot } from "./shop/snapshot";
import { change, changeOptions, onChange, travel, work } from "./shop/store";
import "./tabs/explain";
import { startLessons } from "./tabs/lessons";
import { methodsOf } from "./tabs/studies";
import { showTab, startTabs } from "./tabs/tabs";

const TIME_LIMITS = [2, 10, 60, 600];

function step(direction: "undo" | "redo"): void {
  act(() => {
    stopSearch();
    travel(direction);
  });
}

function solveAndShow(): void {
  showTab("Plan");
  act(() => solve());
}

function showHeader(): void {
  const { shop } = work;
  document.title = `${shop.name} – Batchwright`;
  if (document.activeElement !== byId("name")) byId<HTMLInputElement>("name").value = shop.name;
  const limits = [...new Set([...TIME_LIMITS, Number(shop.options.seconds)])].sort((a, b) => a - b);
  const labelOf = (seconds: number): string => (seconds < 60 ? `${seconds} s` : `${seconds / 60} min`);
  fillChoices(
    byId("seconds"),
    limits.map((own) => [`${own}`, labelOf(own)]),
    shop.options.seconds,
  );
  for (const direction of ["undo", "redo"] as const) {
    const label = work[direction].at(-1)?.label;
    byId(direction).ariaDisabled = `${label === undefined}`;
    byId(direction).title = label ? `${byId(direction).textContent}: ${label}` : "";
  }
}

function startHeader(): void {
  const name = byId<HTMLInputElement>("name");
  const seconds = byId<HTMLSelectElement>("seconds");
  const method = byId<HTMLSelectElement>("method");
  name.onchange = () => change("Rename", { name: name.value.trim() });
  seconds.onchange = () => changeOptions("Set the time limit", { seconds: seconds.value });
  method.onchange = () => changeOptions("Choose a method", { method: method.value });
  byId("shops").onclick = () => act(showShops);
  byId("undo").onclick = () => step("undo");
  byId("redo").onclick = () => step("redo");
  byId("download").onclick = showDownloads;
  byId("share").onclick = () => act(showLink);
  byId("solve").onclick = solveAndShow;
  byId("stop").onclick = stopSearch;
  byId("dismiss").onclick = () => tell();
  byId("about").onclick = () => ask("Licences", [el("pre", { tabIndex: 0 }, BUNDLE.licences)]);
  onChange(() => {
    tell();
    showHeader();
  });
  onSnapshot((current) => fillChoices(method, methodsOf(current), current.shop.options.method));
}

function press(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || byId<HTMLDialogElement>("dialog").open) return;
  const key = event.key.toLowerCase();
  const isInText =
    (event.target as Element).closest("input:not([type=checkbox]), textarea, .cm-editor") !== null;
  if (key === "enter") solveAndShow();
  else if (key === "z" && !isInText) step(event.shiftKey ? "redo" : "undo");
  else if (key === "y" && !isInText) step("redo");
  else return;
  event.preventDefault();
}

function acceptFiles(): void {
  const picker = byId<HTMLInputElement>("picker");
  const take = (list: FileList | null | undefined): void => {
    const files = [...(list ?? [])];
    act(() => takeFiles(files));
  };
  byId("open").onclick = () => picker.click();
  picker.onchange = () => {
    take(picker.files);
    picker.value = "";
  };
  document.ondragover = (event) => event.preventDefault();
  const drop = (event: DragEvent): void => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    take(event.dataTransfer.files);
  };
  document.addEventListener("drop", drop, { capture: true });
}

async function openAddress(): Promise<void> {
  const { hash } = location;
  if (!hash) return;
  history.replaceState(history.state, "", location.href.slice(0, -hash.length));
  stopSearch();
  await openLink(hash);
}

async function start(): Promise<void> {
  startTabs();
  startHeader();
  const reply = await service.ask({ command: "words" });
  const { words = [] } = parsed<{ words: Word[] }>(reply) ?? {};
  const board = new Board();
  startModelPane(words);
  startAlgebraPane();
  startReference(words);
  startLessons((order) => board.follow(order));
  acceptFiles();
  document.addEventListener("keydown", press);
  window.onhashchange = () => act(openAddress);
  await resume();
  await openAddress();
  await snapshot();
  if (words.length === 0) tellOfErrors(reply.diagnostics);
  document.body.dataset.ready = "true";
}

act(start);
