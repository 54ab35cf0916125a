// The same solve on several cores, each with a seed of its own.
import { type Diagnostic, decode, type Option, type Progress, type Request } from "./protocol";
import type { Plan } from "./results";
import { EngineWorker } from "./workers";

const isProved = (plan: Plan): boolean => plan.status === "optimal" || plan.status === "infeasible";

function isBetter(plan: Plan, other: Plan | undefined, winsTies: boolean): boolean {
  if (!other || isProved(plan)) return true;
  for (const [index, { value }] of plan.objectives.entries()) {
    const rival = other.objectives[index]?.value ?? Infinity;
    if ((value ?? Infinity) !== rival) return (value ?? Infinity) < rival;
  }
  return winsTies;
}

export class Search {
  /** The text keeps the engine's exact numbers. */
  best: { plan: Plan; text: string } | null = null;
  bound: number | null = null;
  diagnostics: Diagnostic[] = [];
  readonly finished: Promise<unknown>;
  private readonly workers: EngineWorker[];

  constructor(request: Request, cores: number) {
    this.workers = Array.from({ length: cores }, () => new EngineWorker((progress) => this.hear(progress)));
    const runs = this.workers.map(async (worker, index) => {
      const options: Option[] = [...(request.options ?? []), ["seed", `${index + 1}`], ["interim", "json"]];
      const { output, diagnostics } = await worker.ask({ ...request, options, format: "json" });
      const isBest = output.length > 0 && this.hear({ bound: null, plan: decode(output) }, true);
      if (isBest || (!this.best && diagnostics.length > 0)) this.diagnostics = diagnostics;
    });
    this.finished = Promise.all(runs).finally(() => this.stop());
  }

  stop(): void {
    for (const worker of this.workers) worker.stop();
  }

  /** Returns whether it is the best plan. A final one has been tidied, and so wins a tie. */
  private hear({ bound, plan: text }: Progress, isFinal = false): boolean {
    if (bound !== null) this.raiseBound(Number(bound));
    if (text === null) return false;
    const plan: Plan = JSON.parse(text);
    this.raiseBound(plan.objectives[0]?.bound ?? null);
    if (!isBetter(plan, this.best?.plan, isFinal)) return false;
    this.best = { plan, text };
    if (isFinal && isProved(plan)) this.stop();
    return true;
  }

  private raiseBound(bound: number | null): void {
    if (bound !== null) this.bound = Math.max(bound, this.bound ?? bound);
  }
}
