// The engine's workers: one that answers questions in turn, and one for each core during a search.
import { unpack } from "./bytes";
import type { Diagnostic, FromWorker, Plan, Progress, Reply, Request } from "./protocol";
import { decode, failure } from "./protocol";

const MOST_SEARCHERS = 8;
const source = URL.createObjectURL(new Blob([BUNDLE.worker], { type: "text/javascript" }));
const compiled = unpack(BUNDLE.wasm).then((bytes) => WebAssembly.compile(bytes as BufferSource));

export class EngineWorker {
  private readonly worker = new Worker(source);
  private readonly waiting: ((reply: Reply) => void)[] = [];
  /** The answer to everything, once the worker has ended. */
  private lastReply: Reply | null = null;
  private readonly ready = compiled.then((module) => this.worker.postMessage(module));

  constructor(onProgress?: (progress: Progress) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if ("reply" in data) this.waiting.shift()?.(data.reply);
      else onProgress?.(data.progress);
    };
    this.worker.onerror = () => this.stop(failure("The engine could not run in this browser."));
  }

  async ask(request: Request): Promise<Reply> {
    if (this.lastReply) return this.lastReply;
    const reply = new Promise<Reply>((resolve) => this.waiting.push(resolve));
    await this.ready;
    this.worker.postMessage(request);
    return reply;
  }

  /** A worker that is busy hears no message, so the only way to stop it is to end it. */
  stop(reply: Reply = { code: 0, output: new Uint8Array(), diagnostics: [] }): void {
    this.worker.terminate();
    this.lastReply = reply;
    for (const resolve of this.waiting.splice(0)) resolve(reply);
  }
}

export const service = new EngineWorker();

const isProved = (plan: Plan): boolean => plan.status === "optimal" || plan.status === "infeasible";

function isBetter(plan: Plan, other: Plan | null, winsTies: boolean): boolean {
  if (!other || isProved(plan)) return true;
  for (const [index, { value }] of plan.objectives.entries()) {
    const rival = other.objectives[index]?.value ?? Infinity;
    if ((value ?? Infinity) !== rival) return (value ?? Infinity) < rival;
  }
  return winsTies;
}

/** The same solve on every core, each with a seed of its own. */
export class Search {
  best: Plan | null = null;
  bound: number | null = null;
  diagnostics: Diagnostic[] = [];
  readonly finished: Promise<unknown>;
  private readonly workers: EngineWorker[];

  constructor(
    request: Request,
    private readonly onChange: (hasNewPlan: boolean) => void,
  ) {
    const length = Math.min(navigator.hardwareConcurrency || 1, MOST_SEARCHERS);
    this.workers = Array.from({ length }, () => new EngineWorker((progress) => this.hear(progress)));
    const runs = this.workers.map(async (worker, index) => {
      const options: Request["options"] = [
        ...(request.options ?? []),
        ["seed", `${index + 1}`],
        ["interim", "json"],
      ];
      const reply = await worker.ask({ ...request, options, format: "json" });
      if (reply.diagnostics.length > 0) this.diagnostics = reply.diagnostics;
      if (reply.output.length > 0) this.hear({ bound: null, plan: decode(reply.output) }, true);
    });
    this.finished = Promise.all(runs).finally(() => this.stop());
  }

  stop(): void {
    for (const worker of this.workers) worker.stop();
  }

  /** A final plan has been tidied, so it replaces an interim one of the same value. */
  private hear(progress: Progress, isFinal = false): void {
    const plan: Plan | null = progress.plan ? JSON.parse(progress.plan) : null;
    const bound = progress.bound === null ? plan?.objectives[0]?.bound : Number(progress.bound);
    if (typeof bound === "number") this.bound = Math.max(bound, this.bound ?? bound);
    const isNew = plan !== null && isBetter(plan, this.best, isFinal);
    if (isNew) this.best = plan;
    if (plan && isProved(plan)) this.stop();
    this.onChange(isNew);
  }
}
