// The WebAssembly engine, as the page holds it, gives the known answers.
import { deepEqual } from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Plan } from "../src/protocol";
import { pageTest } from "./browser";

// It runs in the page, on a worker like the page's own.
const ASK = `(() => {
  const bytes = Uint8Array.from(atob(BUNDLE.wasm), (c) => c.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const worker = new Worker(URL.createObjectURL(new Blob([BUNDLE.worker])));
  const ready = new Response(stream).arrayBuffer().then(WebAssembly.compile).then((m) => worker.postMessage(m));
  window.ask = (model, books) => ready.then(() => new Promise((resolve) => {
    const files = Object.fromEntries(books.map(([name, text]) => [name, new TextEncoder().encode(text)]));
    worker.onmessage = ({ data }) => data.reply && resolve(new TextDecoder().decode(data.reply.output));
    worker.postMessage({ command: "solve", format: "json", model, files });
  }));
})()`;

declare function ask(model: string, books: string[][]): Promise<string>;

for (const folder of ["../tests/cases", "../tests/shop-cases"]) {
  pageTest(`every model of ${folder} has its answer`, async (page) => {
    await page.evaluate(ASK);
    const rows = readFileSync(`${folder}/expected.csv`, "utf8").trim().split(/\r?\n/).slice(1);
    for (const [name = "", status, values = ""] of rows.map((row) => row.split(","))) {
      const own = dirname(`${folder}/${name}`);
      const model = readFileSync(`${folder}/${name}`, "utf8");
      const books = readdirSync(own)
        .filter((file) => model.includes(`"${file}"`))
        .map((file) => [file, readFileSync(`${own}/${file}`, "utf8")]);
      const plan: Plan = JSON.parse(
        await page.evaluate((given) => ask(given.model, given.books), { model, books }),
      );
      const found = plan.objectives.flatMap(({ value }) => value ?? []);
      deepEqual([name, plan.status, found], [name, status, values.split(" ").filter(Boolean).map(Number)]);
    }
  });
}
