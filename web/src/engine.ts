// Carries out requests through include/batchwright.h, compiled to WebAssembly.
import type { Diagnostic, Progress, Reply, Request } from "./protocol";
import { decode, encode, failure, MODEL_FILE, OK } from "./protocol";

type Call = (...values: number[]) => number;
type Names = "open" | "close" | "set" | "set_loader" | "set_watcher" | "compile" | "read_plan";
type MoreNames = "solve" | "check" | "write" | "report" | "diagnostic_at";

export type Module = Record<`_bw_${Names | MoreNames}` | "_malloc" | "_free", Call> & {
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  addFunction(callback: Call, signature: string): number;
};

const INFEASIBLE = 3;
const NOT_FOUND = 4;
const NO_MEMORY = 6;
const DIAGNOSTIC_BYTES = 32;
const COMPILES_ITSELF = new Set(["fmt", "compare", "sweep", "columns", "list"]);

export class Engine {
  private request: Request = { command: "" };
  private chunks: Uint8Array[] = [];
  private allocations: number[] = [];
  private readonly sink: number;
  private readonly loader: number;
  private readonly watcher: number;

  constructor(
    private readonly c: Module,
    onProgress: (progress: Progress) => void,
  ) {
    this.sink = c.addFunction((_, bytes = 0, length = 0) => {
      this.chunks.push(c.HEAPU8.slice(bytes, bytes + length));
      return 0;
    }, "iiii");
    this.loader = c.addFunction(
      (_, path = 0, bytes = 0, length = 0) => this.load(path, bytes, length),
      "iiiii",
    );
    this.watcher = c.addFunction((_, progress = 0) => {
      // A bw_progress has a double, and then its three texts.
      onProgress({ bound: this.textAt(this.word(progress, 3)), plan: this.textAt(this.word(progress, 4)) });
      return 0;
    }, "vii");
  }

  run(request: Request): Reply {
    this.request = request;
    this.chunks = [];
    const session = this.c._bw_open();
    const diagnostics: Diagnostic[] = [];
    try {
      const code = this.carryOut(session, diagnostics);
      if (code === NO_MEMORY) return failure("The browser has too little memory for this model.");
      return { code, output: joined(this.chunks), diagnostics };
    } finally {
      this.c._bw_close(session);
      for (const pointer of this.allocations.splice(0)) this.c._free(pointer);
    }
  }

  private carryOut(session: number, diagnostics: Diagnostic[]): number {
    const { c, request } = this;
    const heard = (code: number): number => {
      diagnostics.push(...this.diagnosticsOf(session));
      return code;
    };
    c._bw_set_loader(session, this.loader, 0);
    c._bw_set_watcher(session, this.watcher, 0);
    let code = OK;
    for (const [name, value] of [["model", MODEL_FILE], ["threads", "1"], ...(request.options ?? [])])
      code ||= heard(c._bw_set(session, this.text(name), this.text(value)));
    // A plan is compiled with the model, whose progress table may need the plan's own now.
    if (!COMPILES_ITSELF.has(request.command) && !request.plan)
      code ||= heard(c._bw_compile(session, this.text(MODEL_FILE), 0, 0));
    if (request.plan)
      code ||= heard(
        c._bw_read_plan(session, this.text("plan"), this.bytes(request.plan), request.plan.length),
      );
    if (code !== OK) return code;
    const format = this.text(request.format);
    if (request.command !== "solve" && request.command !== "show")
      return heard(
        c._bw_report(session, this.text(request.command), this.text(request.argument), format, this.sink, 0),
      );
    code = heard(request.command === "solve" ? c._bw_solve(session) : c._bw_check(session));
    const hasResult = code === OK || code === INFEASIBLE || code === NOT_FOUND;
    return (hasResult && heard(c._bw_write(session, format, this.sink, 0))) || code;
  }

  // A browser knows a file by its name alone, whatever folder the model gives.
  private load(path: number, bytes: number, length: number): number {
    const name = this.textAt(path)?.split(/[\\/]/).pop() ?? "";
    const files = this.request.files ?? {};
    const own = Object.hasOwn(files, name) ? files[name] : undefined;
    const content = name === MODEL_FILE ? encode(this.request.model ?? "") : own;
    if (!content) return this.text("it has not been opened; drop it onto the page");
    const pointer = this.bytes(content);
    this.c.HEAPU32[bytes / 4] = pointer;
    this.c.HEAPU32[length / 4] = content.length;
    return 0;
  }

  private diagnosticsOf(session: number): Diagnostic[] {
    const at = this.bytes(new Uint8Array(DIAGNOSTIC_BYTES));
    const found: Diagnostic[] = [];
    while (this.c._bw_diagnostic_at(session, found.length, at)) {
      found.push({
        isError: this.c.HEAPU8[at] === 1,
        file: this.textAt(this.word(at, 2)),
        line: this.word(at, 3),
        column: this.word(at, 4),
        length: this.word(at, 5),
        message: this.textAt(this.word(at, 6)) ?? "",
        hint: this.textAt(this.word(at, 7)),
      });
    }
    return found;
  }

  private word(structure: number, index: number): number {
    return this.c.HEAPU32[structure / 4 + index] ?? 0;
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

function joined(chunks: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
