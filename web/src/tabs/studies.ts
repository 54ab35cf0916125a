// The tabs Compare and Sweep, which solve many times.
import { type Child, choice, el, field, folded, labelled, quiet, row, tick } from "../dom";
import { encode, type Files, type Option } from "../engine/protocol";
import { exampleShop } from "../shop/examples";
import { methodOptions, ofModel, optionsOf } from "../shop/requests";
import type { Options, Shop } from "../shop/shop";
import { modelInputs, type Snapshot } from "../shop/snapshot";
import { changeOptions } from "../shop/store";
import { addedField, formulationsOf } from "./formulation";
import { answerOf, picture, rowsTable, View } from "./view";

const FIRST_COLUMNS = [
  "model",
  "method",
  "formulation",
  "status",
  "value",
  "bound",
  "lp_bound",
  "nodes",
  "seconds",
];

type ListOption = "comparedMethods" | "comparedFormulations" | "comparedExamples";

const inputs = ({ shop }: Snapshot): unknown[] => [
  ...modelInputs(shop),
  shop.algebra,
  JSON.stringify(shop.options),
];

function ticks(options: Options, key: ListOption, offered: string[]): HTMLElement {
  const chosen = options[key];
  const toggle = (name: string, isOn: boolean): void =>
    changeOptions("Choose what to compare", {
      [key]: isOn ? [...chosen, name] : chosen.filter((own) => own !== name),
    });
  const names = [...new Set([...offered, ...chosen])];
  return row(...names.map((name) => tick(name, chosen.includes(name), (isOn) => toggle(name, isOn))));
}

const drawingTick = (label: string, { options }: Shop): Child =>
  tick(label, options.drawsStudies, (drawsStudies) =>
    changeOptions("Choose a table or a chart", { drawsStudies }),
  );

const formatOf = ({ options }: Shop): string => (options.drawsStudies ? "svg" : "json");

export const methodsOf = ({ reading }: Snapshot): string[] => [
  "auto",
  ...(reading.explanation?.methods ?? []).filter((own) => !own.ruled_out).map(({ name }) => name),
];

function comparisonControls(snapshot: Snapshot): Child[] {
  const { shop } = snapshot;
  const { options } = shop;
  const others = BUNDLE.examples.map(({ path }) => path).filter((path) => path !== shop.origin);
  const title = ["Also on examples", options.comparedExamples.join(", ")].filter(Boolean).join(": ");
  const examples = folded(
    title,
    document.querySelector("#compare details[open]") !== null,
    ticks(options, "comparedExamples", others),
  );
  return [
    el("h3", {}, "Methods"),
    ticks(
      options,
      "comparedMethods",
      methodsOf(snapshot).filter((name) => name !== "mip"),
    ),
    el("h3", {}, "Formulations"),
    ticks(options, "comparedFormulations", formulationsOf(snapshot)),
    examples,
    row(addedField(snapshot), drawingTick("Draw a performance profile", shop)),
    quiet(`With none ticked, all the built-in ones run. Each gets up to ${options.seconds} s.`),
  ];
}

async function otherModels(paths: string[]): Promise<{ files: Files; options: Option[] }> {
  const shops = await Promise.all(paths.map(exampleShop));
  const files = shops.map(({ name, model, files }) => ({ ...files, [`example ${name}.bsm`]: encode(model) }));
  return {
    files: Object.assign({}, ...files),
    options: shops.map(({ name }) => ["model", `example ${name}.bsm`]),
  };
}

export const comparison = new View({
  name: "Compare",
  runLabel: "Compare",
  inputs,
  controls: comparisonControls,
  async answer({ shop }, { ask, show }) {
    const { comparedMethods, comparedFormulations, comparedExamples, added, horizon, seconds } = shop.options;
    const others = await otherModels(comparedExamples);
    const chosen = {
      method: comparedMethods.join(),
      formulation: comparedFormulations.join(),
      add: added,
      horizon,
    };
    const options = [...others.options, ...optionsOf({ ...chosen, "time-limit": seconds })];
    const files = { ...others.files, ...shop.files };
    const reply = await ask(ofModel(shop, "compare", { format: formatOf(shop), options, files }));
    const tabled = (json: string): Child[] => [rowsTable(JSON.parse(json).rows, FIRST_COLUMNS)];
    show(...answerOf(reply, shop.options.drawsStudies ? picture : tabled));
  },
});

const sweptParam = ({ shop, reading }: Snapshot): string =>
  shop.options.sweptParam || (reading.outline.params[0]?.name ?? "");

function sweepControls(snapshot: Snapshot): Child[] {
  const { shop, reading } = snapshot;
  const names = reading.outline.params.map(({ name }) => name);
  if (names.length === 0)
    return [quiet("A sweep tries the values of a param. Add one to the model, such as param K = 10.")];
  const param = choice(names, sweptParam(snapshot), (name) =>
    changeOptions("Choose a param", { sweptParam: name }),
  );
  const range = field(shop.options.sweptRange, undefined, { placeholder: "such as 10..30:5" });
  const gesture = {};
  range.oninput = () => changeOptions("Set a range", { sweptRange: range.value.trim() }, gesture);
  return [
    row(labelled("Param", param), labelled("From..to:step", range), drawingTick("Draw a chart", shop)),
    quiet(`Each value gets up to ${shop.options.seconds} s.`),
  ];
}

export const sweep = new View({
  name: "Sweep",
  runLabel: "Sweep",
  inputs,
  controls: sweepControls,
  async answer(snapshot, { ask, show }) {
    const { shop } = snapshot;
    const argument = `${sweptParam(snapshot)}=${shop.options.sweptRange}`;
    const reply = await ask(
      ofModel(shop, "sweep", { format: formatOf(shop), argument, options: methodOptions(shop) }),
    );
    show(
      ...answerOf(reply, shop.options.drawsStudies ? picture : (json) => [rowsTable(JSON.parse(json).rows)]),
    );
  },
});
