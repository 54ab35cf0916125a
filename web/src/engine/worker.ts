// A worker's first message is the compiled engine, and each later one a request.
import { Engine, type Module } from "./engine";
import { type FromWorker, failure, type Request } from "./protocol";

type Instantiate = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) => object;

declare function createEngine(settings: { instantiateWasm: Instantiate }): Promise<Module>;

const send = (message: FromWorker): void => postMessage(message);
let compiled: WebAssembly.Module;
let engine: Promise<Engine>;

async function start(): Promise<Engine> {
  const module = await createEngine({
    instantiateWasm: (imports, done) => WebAssembly.instantiate(compiled, imports).then(done),
  });
  return new Engine(module, (progress) => send({ progress }));
}

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  if (data instanceof WebAssembly.Module) {
    compiled = data;
    engine = start();
    return;
  }
  try {
    send({ reply: (await engine).run(data as Request) });
  } catch (error) {
    engine = start();
    send({ reply: failure(`The engine stopped: ${error}. Your work is unchanged.`) });
  }
};
