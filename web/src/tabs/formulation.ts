// The tab Formulation: the algebra, typeset or as a file, and its relaxation.
import { act } from "../actions";
import {
  button,
  type Child,
  type Choices,
  choice,
  el,
  field,
  folded,
  labelled,
  quiet,
  row,
  table,
} from "../dom";
import { markAlgebra } from "../editing/algebra-pane";
import { OK } from "../engine/protocol";
import { markdown } from "../markdown";
import { solve } from "../plan/solving";
import { formulationOptions, ofModel } from "../shop/requests";
import { modelInputs, type Snapshot } from "../shop/snapshot";
import { changeOptions } from "../shop/store";
import { showTab } from "./tabs";
import { answerOf, plainText, View } from "./view";

const MOST_VARIABLES = 300;
const FORMS: Choices = [
  ["markdown", "algebra"],
  ["gmpl", "MathProg"],
  ["cplex-lp", "an LP file"],
];

let form = "markdown";

/** The built-in ones that apply, and the shop's own. */
export function formulationsOf({ shop, reading }: Snapshot): string[] {
  const builtIn = (reading.explanation?.formulations ?? []).filter((own) => !own.ruled_out);
  const own = Object.keys(shop.algebra).filter((name) => !shop.algebra[name]?.isAdded);
  return [...new Set(builtIn.map(({ name }) => name)), ...own];
}

export function addedField({ shop }: Snapshot): Child {
  const names = Object.keys(shop.algebra).filter((name) => shop.algebra[name]?.isAdded);
  const take = (added: string): void => changeOptions("Choose added rows", { added });
  return (
    names.length > 0 && labelled("Added rows", choice([["", "none"], ...names], shop.options.added, take))
  );
}

function solveWithIt(): Promise<void> {
  changeOptions("Choose a method", { method: "mip" });
  showTab("Plan");
  return solve();
}

function controls(snapshot: Snapshot): Child[] {
  const { options, algebra } = snapshot.shop;
  const choose = (formulation: string): void => changeOptions("Choose a formulation", { formulation });
  const setHorizon = (horizon: string): void => changeOptions("Set the horizon", { horizon });
  const showAs = (value: string): void => {
    form = value;
    view.refresh();
  };
  const hasOwn = Object.keys(algebra).length > 0 || options.horizon !== "";
  return [
    row(
      labelled(
        "Formulation",
        choice([["", "the default"], ...formulationsOf(snapshot)], options.formulation, choose),
      ),
      addedField(snapshot),
      hasOwn &&
        labelled("Horizon", field(options.horizon, setHorizon, { size: 7, placeholder: "automatic" })),
      labelled("Show", choice(FORMS, form, showAs)),
      button("Solve with it", () => act(solveWithIt)),
    ),
  ];
}

function relaxation(json: string): Child[] {
  const { lp_bound, variables = {} }: { lp_bound: number | null; variables?: Record<string, number> } =
    JSON.parse(json);
  const values = Object.entries(variables).map(([name, value]) => [name, `${value}`]);
  return [
    el("p", { id: "lp-bound" }, el("b", {}, `LP bound ${lp_bound ?? "none"}`)),
    folded("The relaxation's solution", false, table(["variable", "value"], values.slice(0, MOST_VARIABLES))),
  ];
}

const view = new View({
  name: "Formulation",
  inputs: ({ shop }) => [...modelInputs(shop), JSON.stringify(formulationOptions(shop)), shop.algebra, form],
  controls,
  async answer({ shop }, { ask, show }) {
    const options = formulationOptions(shop);
    const emitted = await ask(ofModel(shop, "emit", { format: form, options }));
    const algebra = el("div", {}, ...answerOf(emitted, form === "markdown" ? markdown : plainText));
    markAlgebra(emitted.diagnostics);
    show(emitted.code === OK && quiet("Relaxing…"), algebra);
    if (emitted.code !== OK) return;
    const limit: [string, string] = ["time-limit", shop.options.seconds];
    const relaxed = await ask(ofModel(shop, "relax", { format: "json", options: [...options, limit] }));
    show(
      ...answerOf(relaxed.output.length > 0 ? { ...relaxed, diagnostics: [] } : relaxed, relaxation),
      algebra,
    );
  },
});
