// Opens the built page from a file: address in Debian's browsers, and works it as a user would.
import { deepEqual, fail } from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContext, type KeyInput, launch, type Page } from "puppeteer-core";

export const BUILD = process.env.BUILD ?? resolve("../build");
export const ADDRESS = pathToFileURL(`${BUILD}/batchwright.html`).href;
export const BOTH = ["chromium", "firefox"] as const;

const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);
const CONTROLS = "button, summary, input, select, textarea";
const folder = mkdtempSync(join(tmpdir(), "batchwright-page-"));
const browsers = new Map<string, Promise<Browser>>();

after(async () => {
  for (const browser of browsers.values()) await (await browser).close();
  rmSync(folder, { recursive: true });
});

function browserOf(name) {
  const chromium = { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: ["--no-sandbox"] };
  const firefox = {
    browser: "firefox" as const,
    executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
  };
  if (!browsers.has(name)) browsers.set(name, launch(name === "firefox" ? firefox : chromium));
  return browsers.get(name);
}

// Downloads are kept in the page, where both browsers let a test read them.
const CATCH_DOWNLOADS = `(() => {
  const blobs = new Map();
  const create = URL.createObjectURL;
  URL.createObjectURL = (blob) => { const address = create(blob); blobs.set(address, blob); return address; };
  HTMLAnchorElement.prototype.click = function () { window.caught = { name: this.download, blob: blobs.get(this.href) }; };
})()`;

export class User {
  constructor(
    readonly page: Page,
    private readonly context: BrowserContext,
    private readonly faults: string[],
  ) {}

  static async inNewTab(context: BrowserContext, faults: string[], address = ADDRESS): Promise<User> {
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.on(
      "request",
      (request) => /^(file|blob|data|about):/.test(request.url()) || faults.push(request.url()),
    );
    page.on("pageerror", (error) => faults.push(`${error}`));
    await page.setViewport({ width: 1280, height: 800 });
    const user = new User(page, context, faults);
    await user.visit(address);
    return user;
  }

  anotherTab(): Promise<User> {
    return User.inNewTab(this.context, this.faults);
  }

  async visit(address: string) {
    await this.page.goto(address);
    await this.arrive();
  }

  async reload() {
    await this.settle();
    await this.page.reload();
    await this.arrive();
  }

  private async arrive() {
    await this.page.waitForSelector("body[data-ready]");
    await this.page.evaluate(CATCH_DOWNLOADS);
    await this.settle();
  }

  /** Until the page has done all that it was asked, or asks something itself. A search may go on. */
  async settle() {
    const isIdle = `document.body.getAttribute("aria-busy") === "false" || document.querySelector("dialog[open]") !== null`;
    await this.page.waitForFunction(isIdle, { polling: 10 });
  }

  async finishSearch() {
    await this.settle();
    await this.page.waitForFunction(`document.getElementById("running").hidden`, { polling: 10 });
    await this.settle();
  }

  /** The visible control with this label or text, in the dialog if one is open. */
  async control(name: string, within = "") {
    const script = `(() => {
      const scope = document.querySelector("dialog[open]") ?? document.querySelector(${JSON.stringify(within || "body")});
      const isIt = (own) => own.checkVisibility() && [own.ariaLabel, own.textContent].includes(${JSON.stringify(name)});
      const all = [...scope.querySelectorAll("${CONTROLS}")].filter(isIt);
      return all.find((own) => own.role !== "tab") ?? all[0];
    })()`;
    const found = await this.page
      .waitForFunction(script, { polling: 10 })
      .catch(async () => fail(`no control “${name}”\n${await this.textOf("dialog[open] h2, #notice")}`));
    return found.asElement();
  }

  async click(name: string, within = "") {
    await (await this.control(name, within)).click();
    await this.settle();
  }

  async tab(name: string) {
    await this.page.click(`#${name.toLowerCase()}-tab`);
    await this.settle();
  }

  /** Keys such as "Control+z". */
  async press(...chords: string[]) {
    for (const chord of chords) {
      const keys = chord.split(/\+(?=.)/) as KeyInput[];
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
    await this.settle();
  }

  async type(text: string, delay = 0) {
    await this.page.keyboard.type(text, { delay });
    await this.settle();
  }

  /** Replaces a field's text key by key, and leaves the field. */
  async enter(name: string, text: string) {
    const input = await this.control(name);
    if (await input.evaluate((own) => /time/.test(own.type))) {
      // The keys of these fields depend on the browser and its language.
      await input.evaluate((own, value) => {
        own.value = value;
        for (const kind of ["input", "change"]) own.dispatchEvent(new Event(kind));
      }, text);
      return this.settle();
    }
    await input.focus();
    await this.press("Control+a", "Backspace");
    await this.type(text);
    await this.page.evaluate("document.activeElement.blur()");
    await this.settle();
  }

  /** By the start of the option's text. */
  async choose(name: string, option: string) {
    const select = await this.control(name);
    const value = await select.evaluate(
      (own, text) => [...own.options].find((o) => o.text.startsWith(text))?.value,
      option,
    );
    if (value === undefined) fail(`“${name}” does not offer “${option}”`);
    await select.focus();
    await select.select(value);
    await this.settle();
  }

  async valueOf(name: string): Promise<string> {
    return (await this.control(name)).evaluate((own) => own.value);
  }

  async give(name: string, content: string | Buffer) {
    const path = join(mkdtempSync(join(folder, "file-")), name);
    writeFileSync(path, content);
    await (await this.page.$("#picker")).uploadFile(path);
    await this.settle();
  }

  async download(label: string): Promise<{ name: string; bytes: Buffer }> {
    await this.page.evaluate("window.caught = null");
    await this.click("Download…");
    await this.click(label);
    await this.page.waitForFunction("window.caught", { polling: 10 });
    const [name, bytes] = (await this.page.evaluate(
      "caught.blob.arrayBuffer().then((buffer) => [caught.name, [...new Uint8Array(buffer)]])",
    )) as [string, number[]];
    return { name, bytes: Buffer.from(bytes) };
  }

  async textOf(selector: string): Promise<string> {
    // biome-ignore lint/performance/useDomNodeTextContent: the text is wanted as a user sees it
    return this.page.$$eval(selector, (all) => all.map((own) => (own as HTMLElement).innerText).join("\n"));
  }

  async sees(selector: string, wanted: string | RegExp) {
    const end = Date.now() + PATIENCE_MS;
    for (;;) {
      const text = await this.textOf(selector);
      if (typeof wanted === "string" ? text.includes(wanted) : wanted.test(text)) return;
      if (Date.now() > end) fail(`${selector} lacks ${wanted}:\n${text}\n${await this.textOf("#notice")}`);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }

  async reportHtml(): Promise<string> {
    await this.tab("Report");
    return this.page.$eval("#report iframe", (frame) => frame.srcdoc);
  }

  async model(): Promise<string> {
    return `${(await this.download("The model")).bytes}`;
  }

  async solve(button = "Solve") {
    await this.click(button);
    await this.finishSearch();
  }

  async openExample(title: string) {
    await this.click("Shops…");
    await this.click(title);
  }

  /** A point of the chart, by its lane and its share of the time that is shown. */
  async onChart(share: number, lane = 0): Promise<[number, number]> {
    const box = await (await this.page.$("#chart")).boundingBox();
    return [Math.round(box.x + 104 + share * (box.width - 104)), Math.round(box.y + 49 + 30 * lane)];
  }

  async pressOnChart(...chords: string[]) {
    await this.page.focus("#chart");
    for (const chord of chords) await this.press(chord);
  }
}

/** Each test has a profile of its own, and fails on any script error or network request. */
export function pageTest(
  name: string,
  body: (user: User) => Promise<void>,
  where: readonly string[] = ["chromium"],
) {
  for (const browser of where)
    test(`${name} (${browser})`, async () => {
      const context = await (await browserOf(browser)).createBrowserContext();
      const faults: string[] = [];
      const user = await User.inNewTab(context, faults);
      try {
        await body(user);
      } catch (error) {
        await user.page.screenshot({ path: `${BUILD}/failed-page-test.png` });
        throw error;
      } finally {
        await context.close();
      }
      deepEqual(faults, []);
    });
}

/** A script that defines `ask`, which solves on a worker like the page's own. */
export const START_WORKER = `(() => {
  const bytes = Uint8Array.from(atob(BUNDLE.wasm), (c) => c.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const worker = new Worker(URL.createObjectURL(new Blob([BUNDLE.worker])));
  const ready = new Response(stream).arrayBuffer().then(WebAssembly.compile).then((m) => worker.postMessage(m));
  window.ask = (model, books, more = []) => ready.then(() => new Promise((resolve) => {
    const texts = [["m.bsm", model], ...books];
    const files = Object.fromEntries(texts.map(([name, text]) => [name, new TextEncoder().encode(text)]));
    worker.onmessage = ({ data }) => data.reply && resolve(new TextDecoder().decode(data.reply.output));
    worker.postMessage({ command: "solve", format: "json", files, options: [["model", "m.bsm"], ...more] });
  }));
})()`;
