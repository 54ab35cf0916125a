// Turns the course's commands into steps that the page carries out. One that it cannot stops the build.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";

const ROOT = "..";
const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;
const FLAGS = {
  method: TEXT,
  formulation: TEXT,
  add: TEXT,
  format: TEXT,
  "time-limit": TEXT,
  output: { ...TEXT, short: "o" },
  trace: SWITCH,
  relax: SWITCH,
};

type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];
type Deed = Pick<LessonStep, "label" | "tab" | "action"> & Partial<LessonStep>;

const stem = (path: string): string => basename(path, ".bsm");
const listed = (names = ""): string[] => names.split(",").filter(Boolean);

/** A file that is not the project's is one that the student has made. */
function algebraFiles(paths: string[], isAdded: boolean): LessonStep["algebra"] {
  const files = paths.filter((path) => path.includes("/") && path.endsWith(".mod"));
  return Object.fromEntries(
    files.map((path) => [basename(path), { text: readFileSync(join(ROOT, path), "utf8"), isAdded }]),
  );
}

function comparing([model = "", ...others]: string[], flags: Flags): Deed {
  const methods = listed(flags.method);
  const formulations = listed(flags.formulation).map((path) => basename(path));
  const drawsStudies = flags.output?.endsWith(".svg") ?? false;
  const options = {
    comparedMethods: methods,
    comparedFormulations: formulations,
    comparedExamples: others,
    drawsStudies,
  };
  const label = `Compare ${[...methods, ...formulations].join(", ")} on ${[model, ...others].map(stem).join(", ")}`;
  return { label, tab: "Compare", action: "run", options: { ...options, method: "auto", formulation: "" } };
}

function deedOf(command: string, operands: string[], flags: Flags): Deed {
  const [model = "", second = "", third = ""] = operands;
  const means = [flags.method, flags.formulation, flags.add].filter((own) => own !== undefined);
  const subject =
    stem(model) + (means.length > 0 ? ` with ${means.map((path) => basename(path)).join(" and ")}` : "");
  const [sweptParam, sweptRange] = second.split("=");
  const drawsStudies = flags.output !== undefined;
  switch (command) {
    case "solve":
      if (flags.relax) return { label: `Relax ${subject}`, tab: "Formulation", action: "look" };
      return { label: `Solve ${subject}`, tab: "Plan", action: "solve" };
    case "explain":
      return { label: `Trace ${subject}`, tab: "Explain", action: "look" };
    case "why":
      return { label: `Find the order ${third}`, tab: "Plan", action: "follow", argument: third };
    case "compare":
      return comparing(operands, flags);
    case "sweep":
      return {
        label: `Sweep ${second} in ${subject}`,
        tab: "Sweep",
        action: "run",
        options: { sweptParam, sweptRange, drawsStudies },
      };
    case "emit":
      if (!flags.output)
        return { label: `Show the algebra of ${subject}`, tab: "Formulation", action: "look", expected: "" };
      return {
        label: `Copy ${flags.formulation} to ${flags.output}`,
        tab: "Algebra",
        action: "copy",
        argument: flags.output,
      };
    default:
      throw new Error(`the page cannot carry out \`${command}\``);
  }
}

function programStep(words: string[], expected: string): LessonStep {
  const { values: flags, positionals } = parseArgs({ args: words, options: FLAGS, allowPositionals: true });
  const [command = "", ...operands] = positionals;
  const deed = deedOf(command, operands, flags);
  const usesAlgebra = flags.formulation !== undefined || flags.add !== undefined;
  const options = {
    method: flags.method ?? (usesAlgebra && deed.action === "solve" ? "mip" : "auto"),
    formulation: basename(flags.formulation ?? ""),
    added: basename(flags.add ?? ""),
    seconds: flags["time-limit"] ?? "10",
    ...deed.options,
  };
  const algebra = {
    ...algebraFiles(listed(flags.formulation), false),
    ...algebraFiles(listed(flags.add), true),
  };
  return { example: operands[0] ?? "", algebra, argument: "", expected, ...deed, options };
}

/** A MathProg file is shown beside the model of the command that follows. */
function readingStep(path: string, next: LessonStep): LessonStep {
  const name = basename(path);
  const step = { ...next, label: `Open ${name}`, argument: name, expected: "" };
  if (path.endsWith(".mod")) return { ...step, tab: "Algebra", action: "edit" };
  return { ...step, example: path, options: {}, tab: "Model", action: "look" };
}

function stepsOf(transcript: string): LessonStep[] {
  const steps: LessonStep[] = [];
  for (const run of transcript.split(/^\$ /m).slice(1).reverse()) {
    const [line = "", ...printed] = run.trimEnd().split("\n");
    const [program, ...words] = (line.split(" | ")[0] ?? "").split(" ");
    const [next] = steps;
    const step =
      program === "cat" && next ? readingStep(words[0] ?? "", next) : programStep(words, printed.join("\n"));
    // A chart that the command writes is on the page already.
    const repeats = (own: LessonStep): boolean => own.label === step.label && !own.expected;
    steps.splice(0, steps.length, step, ...steps.filter((own) => !repeats(own)));
  }
  return steps;
}

const partsOf = (text: string): LessonPart[] =>
  text
    .split(/^```console\n([\s\S]*?)^```$/m)
    .flatMap<LessonPart>((part, index) => (index % 2 ? stepsOf(part) : part));

export function lessonsOf(course: string): typeof BUNDLE.lessons {
  return course
    .split(/^## (?=\d+\. )/m)
    .slice(1)
    .map((lesson) => {
      const [title = "", ...lines] = lesson.split("\n");
      const [body = "", answer = ""] = lines
        .join("\n")
        .replace("</details>", "")
        .split("<details><summary>Answer</summary>");
      return { title, body: partsOf(body), answer: partsOf(answer) };
    });
}
