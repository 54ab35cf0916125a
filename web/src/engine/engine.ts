// Carries out requests through include/batchwright.h and web/bridge.h, compiled to WebAssembly.
import { CONTROLS } from "./controls";
import type { Diagnostic, Progress, Reply, Request } from "./protocol";
import { decode, encode, failure, INFEASIBLE, NO_MEMORY, NOT_FOUND, OK } from "./protocol";

type Call = (...values: number[]) => number;
type Setting = "open" | "close" | "set" | "set_loader" | "set_speller";
type Command = "solve" | "check" | "write" | "report";
type Bridged = "list_diagnostics" | "set_watcher" | "supply_file";

export type Module = Record<`_bw_${Setting | Command}` | `_page_${Bridged}` | "_malloc" | "_free", Call> & {
  HEAPU8: Uint8Array;
  addFunction(callback: (...values: number[]) => unknown, signature: string): number;
};

function joined(chunks: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

export class Engine {
  private request: Request = { command: "" };
  private chunks: Uint8Array[] = [];
  private diagnostics: Diagnostic[] = [];
  private allocations: number[] = [];
  private readonly callbacks: Record<"sink" | "loader" | "speller" | "watcher" | "listener", number>;

  constructor(
    private readonly c: Module,
    onProgress: (progress: Progress) => void,
  ) {
    const sink = (_: number, bytes: number, length: number): number => {
      this.chunks.push(c.HEAPU8.slice(bytes, bytes + length));
      return 0;
    };
    const watcher = (bound: number, plan: number): void =>
      onProgress({ bound: this.textAt(bound), plan: this.textAt(plan) });
    const speller = (_: number, flag: number): number => this.text(CONTROLS[this.textAt(flag) ?? ""]);
    this.callbacks = {
      sink: c.addFunction(sink, "iiii"),
      loader: c.addFunction(this.load.bind(this), "iiiii"),
      speller: c.addFunction(speller, "iii"),
      watcher: c.addFunction(watcher, "vii"),
      listener: c.addFunction(this.hear.bind(this), "viiiiiii"),
    };
  }

  run(request: Request): Reply {
    const { c, callbacks } = this;
    this.request = request;
    this.chunks = [];
    this.diagnostics = [];
    const session = c._bw_open();
    try {
      c._bw_set_loader(session, callbacks.loader, 0);
      c._bw_set_speller(session, callbacks.speller, 0);
      c._page_set_watcher(session, callbacks.watcher);
      const code = this.carryOut(session);
      if (code === NO_MEMORY) return failure("The browser has too little memory for this model.");
      return { code, output: joined(this.chunks), diagnostics: this.diagnostics };
    } finally {
      c._bw_close(session);
      for (const pointer of this.allocations.splice(0)) c._free(pointer);
    }
  }

  private carryOut(session: number): number {
    const { c, callbacks } = this;
    const { command, options = [], argument } = this.request;
    const heard = (code: number): number => {
      c._page_list_diagnostics(session, callbacks.listener);
      return code;
    };
    for (const [name, value] of [["threads", "1"], ...options]) {
      const code = heard(c._bw_set(session, this.text(name), this.text(value)));
      if (code !== OK) return code;
    }
    const format = this.text(this.request.format);
    if (command !== "solve" && command !== "show")
      return heard(c._bw_report(session, this.text(command), this.text(argument), format, callbacks.sink, 0));
    const code = heard(command === "solve" ? c._bw_solve(session) : c._bw_check(session));
    const hasResult = code === OK || code === INFEASIBLE || code === NOT_FOUND;
    return (hasResult && heard(c._bw_write(session, format, callbacks.sink, 0))) || code;
  }

  // A browser knows a file by its name alone, whatever folder the model gives.
  private load(_: number, path: number, bytes: number, length: number): number {
    const name = this.textAt(path)?.split(/[\\/]/).pop() ?? "";
    const { files = {} } = this.request;
    const content = Object.hasOwn(files, name) ? files[name] : undefined;
    if (!content) return this.text("it has not been opened; drop it onto the page");
    this.c._page_supply_file(bytes, length, this.bytes(content), content.length);
    return 0;
  }

  private hear(
    ...[isError, file = 0, line = 0, column = 0, length = 0, message = 0, hint = 0]: number[]
  ): void {
    this.diagnostics.push({
      isError: Boolean(isError),
      file: this.textAt(file),
      line,
      column,
      length,
      message: this.textAt(message) ?? "",
      hint: this.textAt(hint),
    });
  }

  private textAt(pointer: number): string | null {
    return pointer ? decode(this.c.HEAPU8.subarray(pointer, this.c.HEAPU8.indexOf(0, pointer))) : null;
  }

  private bytes(content: Uint8Array): number {
    const pointer = this.c._malloc(content.length + 1);
    if (!pointer) throw new Error("the browser has too little memory");
    this.allocations.push(pointer);
    this.c.HEAPU8.set(content, pointer);
    this.c.HEAPU8[pointer + content.length] = 0;
    return pointer;
  }

  private text(value: string | undefined): number {
    return value === undefined ? 0 : this.bytes(encode(value));
  }
}
