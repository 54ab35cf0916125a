// The tabs beside the plan, and the files that can be downloaded.
import {
  button,
  byId,
  type Child,
  choice,
  describe,
  download,
  el,
  fill,
  labelled,
  tell,
  tellOf,
} from "./dom";
import { markdown } from "./markdown";
import { decode, encode, type Reply, type Request } from "./protocol";
import { EngineWorker, service } from "./workers";
import { planBytes, request, work } from "./workspace";

const MOST_SHOWN_CHARACTERS = 200_000;

const plain = (text: string): Child[] => [
  el("pre", { tabIndex: 0 }, text.slice(0, MOST_SHOWN_CHARACTERS)),
  text.length > MOST_SHOWN_CHARACTERS && el("p", {}, "The rest is in the download."),
];

// No script runs in the frame; it may only be printed.
function frameOf(page: string): HTMLIFrameElement {
  const frame = el("iframe", { title: "Report", srcdoc: page });
  frame.sandbox.add("allow-same-origin", "allow-modals");
  return frame;
}

function report(page: string): Child[] {
  const frame = frameOf(page);
  return [
    el(
      "p",
      { className: "row" },
      button("Print the report and load sheets", () => frame.contentWindow?.print()),
    ),
    frame,
  ];
}

const withPlan = (format: string): Request | null =>
  work.plan && request("show", { plan: planBytes(work.plan), format, options: [["to-file", ""]] });

let formulation = "";
const emit = (format: string): Request =>
  request("emit", { format, options: formulation ? [["formulation", formulation]] : [] });

const VIEWS: Record<string, { ask: () => Request | null; show: (text: string) => Child[] }> = {
  Report: { ask: () => withPlan("html"), show: report },
  Explain: {
    ask: () =>
      request("explain", {
        options: [
          ["trace", ""],
          ["time-limit", "2"],
        ],
      }),
    show: plain,
  },
  Formulation: { ask: () => emit("markdown"), show: markdown },
  "LP file": { ask: () => emit("cplex-lp"), show: plain },
  Compare: { ask: () => request("compare", { options: [["time-limit", "0.5"]] }), show: plain },
};

export const TABS = ["Plan", ...Object.keys(VIEWS), "Lesson"];

let current = "Plan";
let busy: EngineWorker | null = null;

async function formulationField(): Promise<HTMLElement> {
  const list = decode((await service.ask({ command: "list" })).output);
  const section = /^Formulations.*\n((?: .*\n)*)/m.exec(list)?.[1] ?? "";
  const names = new Set([...section.matchAll(/^ {2}(\S+)/gm)].map(([, name = ""]) => name));
  const select = choice(
    [["", "the strongest"], ...[...names].map((name): [string, string] => [name, name])],
    formulation,
  );
  select.onchange = () => {
    formulation = select.value;
    showTab();
  };
  return el("p", {}, labelled("Formulation", select));
}

const complaints = ({ diagnostics }: Reply): Child[] =>
  diagnostics.map((found) => el("p", {}, describe(found)));

/** With no name, it works out the current tab anew. */
export async function showTab(name = current): Promise<void> {
  current = name;
  busy?.stop();
  busy = null;
  for (const tab of byId("tabs").children) tab.ariaSelected = `${tab.textContent === name}`;
  const view = VIEWS[name];
  byId("plan").hidden = name !== "Plan";
  byId("lesson").hidden = name !== "Lesson";
  byId("view").hidden = !view;
  if (!view) return;
  const question = view.ask();
  fill(byId("view"), el("p", { className: "quiet" }, question ? "Working…" : "Solve the model first."));
  if (!question) return;
  const worker = new EngineWorker();
  busy = worker;
  const [reply, field] = await Promise.all([
    worker.ask(question),
    question.command === "emit" && formulationField(),
  ]);
  worker.stop();
  if (busy === worker)
    fill(
      byId("view"),
      field,
      ...(reply.output.length > 0 ? view.show(decode(reply.output)) : complaints(reply)),
    );
}

export const DOWNLOADS: [label: string, extension: string, ask: (() => Request | null) | null][] = [
  ["Plan: workbook", "xlsx", () => withPlan("xlsx")],
  ["Plan: web page", "html", () => withPlan("html")],
  ["Plan: chart", "svg", () => withPlan("svg")],
  ["Plan: CSV", "csv", () => withPlan("csv")],
  ["Plan: JSON", "json", () => withPlan("json")],
  ["Plan: text", "txt", () => withPlan("text")],
  ["Model", "bsm", null],
  ["Formulation: CPLEX LP", "lp", () => emit("cplex-lp")],
  ["Formulation: lp_solve LP", "lp", () => emit("lp")],
  ["Formulation: MPS", "mps", () => emit("mps")],
  ["Formulation: MathProg", "mod", () => emit("gmpl")],
  ["Formulation: LaTeX", "tex", () => emit("latex")],
  ["Formulation: Markdown", "md", () => emit("markdown")],
];

export async function downloadAs(label: string): Promise<void> {
  const [, extension, ask] = DOWNLOADS.find(([own]) => own === label) ?? [];
  const name = `${work.name}.${extension}`;
  if (!ask) return download(name, encode(work.model));
  const question = ask();
  if (!question) return tell("Solve the model first.", true);
  const reply = await service.ask(question);
  tellOf(reply.diagnostics);
  if (reply.output.length > 0) download(name, reply.output);
}
