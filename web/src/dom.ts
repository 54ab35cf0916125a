// Builds the page from elements and text nodes, so that no text is ever read as markup.
import type { Diagnostic } from "./protocol";

export type Child = Node | string | false | null | undefined;

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  if (children.length > 0 || element.childElementCount > 0)
    element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export const button = (label: string, onclick: () => unknown): HTMLButtonElement =>
  el("button", { type: "button", onclick }, label);

export function choice(options: [value: string, label: string][], value?: string): HTMLSelectElement {
  const select = el("select", {}, ...options.map(([own, label]) => el("option", { value: own }, label)));
  if (value !== undefined) select.value = value;
  return select;
}

export const labelled = (label: string, control: HTMLElement): HTMLLabelElement =>
  el("label", {}, el("span", {}, label), Object.assign(control, { ariaLabel: label }));

export function describe({ file, line, message, hint }: Diagnostic): string {
  return `${file ? `${file}, line ${line}: ` : ""}${message}${hint ? `. Hint: ${hint}` : ""}`;
}

/** Shows a message until it is dismissed or replaced. With no text, it dismisses the last. */
export function tell(text = "", isError = false): void {
  byId("notice").hidden = !text;
  byId("notice").className = isError ? "error" : "";
  byId("notice-text").textContent = text;
}

export function tellOf(diagnostics: Diagnostic[]): void {
  const isError = diagnostics.some((found) => found.isError);
  const shown = diagnostics.filter((found) => (isError ? found.isError : found.file !== "model.bsm"));
  if (shown.length > 0) tell([...new Set(shown.map(describe))].slice(0, 3).join("\n"), isError);
}

export function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
