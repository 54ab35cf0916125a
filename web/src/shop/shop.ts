// All that the user has made, as one value that is never changed in place.
import type { Files } from "../engine/protocol";
import type { Fact, Status } from "../engine/results";
import type { Answers } from "../intake/answers";

/** What a search has said. It holds only for the model, files and moment that it was about. */
export interface Finding {
  status: Status;
  bound: number | null;
  facts: Fact[];
  notes: string[];
}

export interface KeptPlan {
  /** The engine's JSON, with the pins and the past. */
  source: string;
  /** The plan that a replan began with. */
  before: string | null;
  /** What it was made for; null if that is not known. */
  basis: { model: string; now: number } | null;
  finding: Finding | null;
}

/** A search that has ended without a plan. */
export interface Refusal extends Finding {
  basis: { model: string; now: string };
}

export interface AlgebraFile {
  text: string;
  /** Rows to add to a formulation, rather than a whole one. */
  isAdded: boolean;
}

export interface Options {
  seconds: string;
  method: string;
  /** A built-in one or a file of the algebra; empty for the default. */
  formulation: string;
  added: string;
  horizon: string;
  comparedMethods: string[];
  comparedFormulations: string[];
  comparedExamples: string[];
  sweptParam: string;
  sweptRange: string;
  /** Whether a comparison or a sweep is drawn, and not tabled. */
  drawsStudies: boolean;
}

export interface Shop {
  name: string;
  /** The path of the example that it began as. */
  origin: string;
  model: string;
  files: Files;
  algebra: Record<string, AlgebraFile>;
  /** As the engine reads it; empty for the plan's own. */
  now: string;
  options: Options;
  plan: KeptPlan | null;
  refusal: Refusal | null;
  answers: Answers | null;
}

export const BLANK_SHOP: Shop = {
  name: "New shop",
  origin: "",
  model: "",
  files: {},
  algebra: {},
  now: "",
  options: {
    seconds: "10",
    method: "auto",
    formulation: "",
    added: "",
    horizon: "",
    comparedMethods: [],
    comparedFormulations: [],
    comparedExamples: [],
    sweptParam: "",
    sweptRange: "",
    drawsStudies: false,
  },
  plan: null,
  refusal: null,
  answers: null,
};

/** A plan from elsewhere brings no proof with it. */
export const givenPlan = (source: string): KeptPlan => ({ source, before: null, basis: null, finding: null });

export const baseName = (path: string): string => path.split(/[\\/]/).pop() ?? "";

export const without = <Value>(record: Record<string, Value>, name: string): Record<string, Value> =>
  Object.fromEntries(Object.entries(record).filter(([own]) => own !== name));
