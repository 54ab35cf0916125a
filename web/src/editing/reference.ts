// The tab Reference: the engine's help for each word, and the manual's chapters.
import { byId, el, fill, folded, quiet } from "../dom";
import type { Word } from "../engine/results";
import { markdown } from "../markdown";

function entry({ word, kind, help, example }: Word): HTMLElement {
  const title = el("h3", {}, el("code", {}, word), " ", el("small", { className: "quiet" }, kind));
  return el("div", {}, title, el("p", {}, help), example && el("pre", {}, example));
}

function chapter({ title, text }: (typeof BUNDLE.manual)[number]): HTMLElement {
  const section = folded(title, false);
  section.addEventListener("toggle", () => section.append(el("div", {}, ...markdown(text))), { once: true });
  return section;
}

function entriesFor(wanted: string, words: Word[]): HTMLElement[] {
  const named = words.filter(({ word }) => word.includes(wanted));
  const described = words.filter((own) => !named.includes(own) && own.help.toLowerCase().includes(wanted));
  const chapters = BUNDLE.manual.filter(({ text }) => text.toLowerCase().includes(wanted));
  const found = [...named.map(entry), ...described.map(entry), ...chapters.map(chapter)];
  return found.length > 0 ? found : [quiet("Nothing has those words.")];
}

export function startReference(words: Word[]): void {
  const search = byId<HTMLInputElement>("look-up");
  const show = (): void => {
    const wanted = search.value.trim().toLowerCase();
    fill(byId("entries"), ...(wanted ? entriesFor(wanted, words) : BUNDLE.manual.map(chapter)));
  };
  search.oninput = show;
  show();
}
