// Builds the page from elements and text nodes, so that no text is ever read as markup.
import type { Diagnostic } from "./engine/protocol";

export type Child = Node | string | false | null | undefined;

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(isPresent));
  return element;
}

const isPresent = (child: Child): child is Node | string => Boolean(child);
const CONTROLS = "button, input, select, textarea, summary";
const nameOf = (control: Element): string | null => control.ariaLabel ?? control.textContent;

/** The focus stays with the control of the same name. */
export function fill(element: Element, ...children: Child[]): void {
  const { activeElement } = document;
  const focused = activeElement && element.contains(activeElement) ? nameOf(activeElement) : null;
  element.replaceChildren(...children.filter(isPresent));
  if (focused)
    [...element.querySelectorAll<HTMLElement>(CONTROLS)].find((own) => nameOf(own) === focused)?.focus();
}

export const byId = <Kind extends HTMLElement = HTMLElement>(id: string): Kind =>
  document.getElementById(id) as Kind;

export const button = (
  label: string,
  onclick: () => unknown,
  more: Partial<HTMLButtonElement> = {},
): HTMLButtonElement => el("button", { type: "button", onclick, ...more }, label);

export const row = (...children: Child[]): HTMLElement => el("div", { className: "row" }, ...children);
export const quiet = (...children: Child[]): HTMLElement => el("p", { className: "quiet" }, ...children);
export const list = (items: Child[], className = ""): HTMLElement =>
  el("ul", { className }, ...items.map((item) => el("li", {}, item)));
export const folded = (title: string, open: boolean, ...children: Child[]): HTMLElement =>
  el("details", { open }, el("summary", {}, title), ...children);

export type Choices = (string | [value: string, label: string])[];

export function fillChoices(select: HTMLSelectElement, choices: Choices, value: string): void {
  const pairs = choices.map((own) => (typeof own === "string" ? [own, own] : own));
  // A value that is in force is shown, even if it could not be chosen now.
  if (!pairs.some(([own]) => own === value)) pairs.push([value, value]);
  const shown = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(shown) !== JSON.stringify(pairs))
    select.replaceChildren(...pairs.map(([own, label]) => el("option", { value: own }, label)));
  select.value = value;
}

export function choice(
  choices: Choices,
  value: string,
  take?: (value: string) => unknown,
): HTMLSelectElement {
  const select = el("select", { onchange: () => take?.(select.value) });
  fillChoices(select, choices, value);
  return select;
}

export function field(
  value: string,
  take?: (value: string) => unknown,
  more: Partial<HTMLInputElement> = {},
): HTMLInputElement {
  const input = el("input", { ...more, value, onchange: () => take?.(input.value.trim()) });
  return input;
}

export const labelled = (label: string, control: HTMLElement): HTMLLabelElement =>
  el("label", {}, el("span", {}, label), Object.assign(control, { ariaLabel: control.ariaLabel ?? label }));

export function tick(label: string, checked: boolean, take: (checked: boolean) => unknown): HTMLLabelElement {
  const box = el("input", { type: "checkbox", checked, ariaLabel: label, onchange: () => take(box.checked) });
  return el("label", { className: "tick" }, box, label);
}

export function table(header: Child[], rows: Child[][]): HTMLElement {
  const line = (tag: "th" | "td", cells: Child[]): HTMLElement =>
    el("tr", {}, ...cells.map((cell) => el(tag, {}, cell)));
  const lines = [header.length > 0 && line("th", header), ...rows.map((cells) => line("td", cells))];
  return el("div", { className: "table" }, el("table", {}, ...lines));
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en-GB")} ${count === 1 ? one : many}`;

export function describe({ file, line, message, hint }: Diagnostic): string {
  const place = file && line ? `${file}, line ${line}: ` : "";
  return `${place}${message}${hint ? `. Hint: ${hint}` : ""}`;
}

export const messages = (diagnostics: Diagnostic[]): Child[] =>
  diagnostics.map((found) => el("p", { className: found.isError ? "error" : "warning" }, describe(found)));

/** Shows a message until it is dismissed or the shop changes. With no text, it dismisses the last. */
export function tell(text = "", isError = false): void {
  byId("notice").hidden = !text;
  byId("notice").className = isError ? "error" : "warning";
  byId("notice-text").textContent = text;
}

export function tellOfErrors(diagnostics: Diagnostic[]): void {
  const errors = diagnostics.filter((found) => found.isError);
  tell([...new Set(errors.map(describe))].join("\n"), true);
}

export function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
