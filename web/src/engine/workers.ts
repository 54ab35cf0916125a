// The engine's workers. Each answers its questions in turn.
import { unpack } from "../bytes";
import type { FromWorker, Progress, Reply, Request } from "./protocol";
import { failure, OK } from "./protocol";

const CANNOT_RUN = failure(
  "The engine cannot run, since this browser has WebAssembly or workers switched off. Your work is unchanged.",
);
const SILENCE: Reply = { code: OK, output: new Uint8Array(), diagnostics: [] };
const source = URL.createObjectURL(new Blob([BUNDLE.worker], { type: "text/javascript" }));
const compiled = unpack(BUNDLE.wasm).then((bytes) => WebAssembly.compile(bytes as BufferSource));

export class EngineWorker {
  private readonly worker = new Worker(source);
  private readonly waiting: ((reply: Reply) => void)[] = [];
  /** The answer to everything, once the worker has ended. */
  private lastReply: Reply | null = null;
  private readonly ready = compiled.then(
    (module) => this.worker.postMessage(module),
    () => this.stop(CANNOT_RUN),
  );

  constructor(onProgress?: (progress: Progress) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (this.lastReply) return;
      if ("reply" in data) this.waiting.shift()?.(data.reply);
      else onProgress?.(data.progress);
    };
    this.worker.onerror = () => this.stop(CANNOT_RUN);
  }

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  async ask(request: Request): Promise<Reply> {
    if (this.lastReply) return this.lastReply;
    const reply = new Promise<Reply>((resolve) => this.waiting.push(resolve));
    await this.ready;
    this.worker.postMessage(request);
    return reply;
  }

  /** A worker that is busy hears no message, so the only way to stop it is to end it. */
  stop(reply = SILENCE): void {
    this.worker.terminate();
    this.lastReply ??= reply;
    for (const resolve of this.waiting.splice(0)) resolve(reply);
  }
}

/** For questions that are answered at once. */
export const service = new EngineWorker();
