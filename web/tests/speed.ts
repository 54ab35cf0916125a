// Measures the page beside the program: npx tsx tests/speed.ts
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { ADDRESS, BUILD, pageTest, ready, START_WORKER } from "./browser";

const EFFORT = "100";

declare function ask(model: string, books: string[][], options: string[][]): Promise<string>;

pageTest("speed", async (page) => {
  await page.goto("about:blank");
  const start = performance.now();
  await page.goto(ADDRESS);
  await ready(page);
  console.log(`ready after ${Math.round(performance.now() - start)} ms`);
  await page.evaluate(START_WORKER);
  const books = [["parts.csv"], ["routing.csv"]].map(([name]) => [
    `${name}`,
    readFileSync(`../examples/autoclave/${name}`, "utf8"),
  ]);
  const run = (words: string, input = ""): string =>
    execFileSync(`${BUILD}/batchwright`, words.split(" "), {
      input,
      cwd: "../examples/autoclave",
      encoding: "utf8",
    });
  const models = {
    autoclave: readFileSync("../examples/autoclave/composites.bsm", "utf8"),
    flow: run("generate flow -D orders=60"),
    "job shop": run("generate job-shop -D orders=20 -D machines=15"),
  };
  for (const [name, model] of Object.entries(models)) {
    const native = JSON.parse(run(`solve - --threads 1 --effort ${EFFORT} --format json`, model));
    const given = { model, books, options: [["effort", EFFORT]] };
    const own = JSON.parse(await page.evaluate((g) => ask(g.model, g.books, g.options), given));
    console.log(`${name}: ${native.seconds} s native, ${own.seconds} s in the page`);
  }
});
