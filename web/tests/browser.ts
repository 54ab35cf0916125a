// Opens the built page in Debian's Chromium, from a file: address.
import { equal } from "node:assert/strict";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium, type Page } from "playwright-core";

export const BUILD = process.env.BUILD ?? resolve("../build");
export const ADDRESS = pathToFileURL(`${BUILD}/batchwright.html`).href;

const launched = chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
after(async () => (await launched).close());

export async function ready(page: Page): Promise<void> {
  await page.waitForSelector("body[data-ready]");
}

/** Each test has a browser profile of its own, and fails on any script error or network request. */
export function pageTest(name: string, body: (page: Page) => Promise<void>): void {
  test(name, async () => {
    const context = await (await launched).newContext({ viewport: { width: 1280, height: 720 } });
    const faults: string[] = [];
    context.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()),
    );
    context.on("weberror", (error) => faults.push(error.error().message));
    const page = await context.newPage();
    page.setDefaultTimeout(20_000);
    await page.goto(ADDRESS);
    await ready(page);
    await body(page).finally(() => context.close());
    equal(faults.join("\n"), "");
  });
}

export async function give(page: Page, name: string, content: string | Buffer): Promise<void> {
  await page.setInputFiles("#picker", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

export async function sees(page: Page, selector: string, text: string | RegExp): Promise<void> {
  await page.locator(selector, { hasText: text }).first().waitFor();
}

/** A script that defines `ask`, which solves on a worker like the page's own. */
export const START_WORKER = `(() => {
  const bytes = Uint8Array.from(atob(BUNDLE.wasm), (c) => c.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const worker = new Worker(URL.createObjectURL(new Blob([BUNDLE.worker])));
  const ready = new Response(stream).arrayBuffer().then(WebAssembly.compile).then((m) => worker.postMessage(m));
  window.ask = (model, books, options) => ready.then(() => new Promise((resolve) => {
    const files = Object.fromEntries(books.map(([name, text]) => [name, new TextEncoder().encode(text)]));
    worker.onmessage = ({ data }) => data.reply && resolve(new TextDecoder().decode(data.reply.output));
    worker.postMessage({ command: "solve", format: "json", model, files, options });
  }));
})()`;
