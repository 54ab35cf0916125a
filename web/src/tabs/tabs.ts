// The two rows of tabs. A tab's panel has its name, in lower case, as its id.
import { button, byId } from "../dom";

const ROWS = {
  "source-tabs": ["Model", "Algebra", "Lesson", "Reference"],
  "result-tabs": ["Plan", "Report", "Promise", "Explain", "Formulation", "Compare", "Sweep"],
} as const;

export type TabName = (typeof ROWS)[keyof typeof ROWS][number];

const listeners: (() => void)[] = [];

export const panelOf = (name: TabName): HTMLElement => byId(name.toLowerCase());
export const isShown = (name: TabName): boolean => !panelOf(name).hidden;
export const onTab = (listener: () => void): unknown => listeners.push(listener);

const tabOf = (name: TabName): HTMLElement => byId(`${name.toLowerCase()}-tab`);

export function showTab(name: TabName): void {
  const names: readonly TabName[] = Object.values(ROWS).find((row) => row.some((own) => own === name)) ?? [];
  for (const own of names) {
    tabOf(own).ariaSelected = `${own === name}`;
    tabOf(own).tabIndex = own === name ? 0 : -1;
    panelOf(own).hidden = own !== name;
  }
  for (const listener of listeners) listener();
}

export function startTabs(): void {
  for (const [id, names] of Object.entries(ROWS)) {
    const tabs = names.map((name, index) => {
      const onkeydown = ({ key }: KeyboardEvent): void => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        const next = step && names.at((index + step) % names.length);
        if (!next) return;
        showTab(next);
        tabOf(next).focus();
      };
      return button(name, () => showTab(name), { id: `${name.toLowerCase()}-tab`, role: "tab", onkeydown });
    });
    byId(id).replaceChildren(...tabs);
    showTab(names[0]);
  }
}
