// A tab that the engine fills. What it shows is always of the shop as it is.
import { track } from "../actions";
import { button, type Child, el, fill, messages, quiet, row, table } from "../dom";
import { decode, type Reply, type Request } from "../engine/protocol";
import type { Row } from "../engine/results";
import { EngineWorker } from "../engine/workers";
import { areSame, onSnapshot, type Snapshot } from "../shop/snapshot";
import { isShown, onTab, panelOf, type TabName } from "./tabs";

const MOST_SHOWN_CHARACTERS = 200_000;

export interface Asking {
  /** Never answers if the question has been overtaken. */
  ask(request: Request): Promise<Reply>;
  show(...children: Child[]): void;
}

export interface ViewKind {
  name: TabName;
  /** The answer is asked for anew when one of these changes. */
  inputs(snapshot: Snapshot): unknown[];
  controls(snapshot: Snapshot): Child[];
  /** The label of the button, if the answer takes long and so must be asked for. */
  runLabel?: string;
  answer(snapshot: Snapshot, asking: Asking): Promise<void>;
}

export class View {
  private readonly controls = el("div", { className: "controls" });
  private readonly output = el("div", { className: "output" });
  private worker: EngineWorker | null = null;
  private current: Snapshot | null = null;
  private answered: unknown[] | null = null;
  private abandon: (() => void) | null = null;

  constructor(private readonly kind: ViewKind) {
    panelOf(kind.name).append(this.controls, this.output);
    onTab(() => this.refresh());
    onSnapshot((current) => {
      this.current = current;
      this.refresh();
    });
  }

  refresh(): void {
    const { kind, current } = this;
    if (!current) return;
    const isOutdated =
      this.answered !== null && !areSame(this.answered, [current.id, ...kind.inputs(current)]);
    if (isOutdated) this.stop();
    if (!isShown(kind.name)) return;
    this.showControls(current);
    if (!this.answered && !kind.runLabel) this.run();
  }

  run(): void {
    const { kind, current } = this;
    if (!current) return;
    this.stop();
    this.answered = [current.id, ...kind.inputs(current)];
    fill(this.output, quiet("Working…"));
    let isWanted = true;
    const abandoned = new Promise<void>((resolve) => {
      this.abandon = () => {
        isWanted = false;
        resolve();
      };
    });
    const ask = async (request: Request): Promise<Reply> => {
      this.worker ??= new EngineWorker();
      const reply = await this.worker.ask(request);
      return isWanted ? reply : new Promise(() => {});
    };
    track(
      Promise.race([
        kind.answer(current, { ask, show: (...children) => fill(this.output, ...children) }),
        abandoned,
      ]),
    );
  }

  private stop(): void {
    this.abandon?.();
    this.answered = null;
    this.output.replaceChildren();
    if (!this.worker?.isBusy) return;
    this.worker.stop();
    this.worker = null;
  }

  private showControls(current: Snapshot): void {
    const { runLabel } = this.kind;
    const isTyping = this.controls.querySelector("input:not([type=checkbox]):focus") !== null;
    const running =
      runLabel &&
      row(
        button(runLabel, () => this.run(), { className: "primary" }),
        button("Stop it", () => this.stop()),
      );
    if (!isTyping) fill(this.controls, ...this.kind.controls(current), running);
  }
}

/** The messages, and then the output if there is any. */
export function answerOf(reply: Reply, render: (text: string) => Child[]): Child[] {
  const hasOutput = reply.output.length > 0;
  // What is said of the model's own lines stands under the editor.
  const remarks = reply.diagnostics.filter((found) => !hasOutput || !found.file?.endsWith(".bsm"));
  return [...messages(remarks), ...(hasOutput ? render(decode(reply.output)) : [])];
}

export const plainText = (text: string): Child[] => [
  el("pre", { tabIndex: 0 }, text.slice(0, MOST_SHOWN_CHARACTERS)),
  text.length > MOST_SHOWN_CHARACTERS && quiet("The rest is in the download."),
];

/** An image runs no script. */
export const picture = (svg: string): Child[] => [
  el("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: "A chart of the results" }),
];

/** Leaves out the columns that are empty. */
export function rowsTable(rows: Row[], first: string[] = []): HTMLElement {
  const keys = [...new Set([...first, ...Object.keys(rows[0] ?? {})])];
  const columns = keys.filter((key) => rows.some((own) => (own[key] ?? null) !== null));
  const header = columns.map((key) => key.replace("lp_", "LP ").replace("percent", "%").replaceAll("_", " "));
  return table(
    header,
    rows.map((own) => columns.map((key) => `${own[key] ?? ""}`)),
  );
}
