// Measures the page beside the program: npx tsx tests/speed.ts
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { ADDRESS, BUILD, pageTest, START_WORKER } from "./browser";
import { solveModel } from "./shops";

const EFFORT = "100";
const ZOOM = `(async () => {
  const start = performance.now();
  for (let frame = 0; frame < 120; frame++) {
    document.getElementById(frame % 2 ? "zoom-out" : "zoom-in").click();
    await new Promise(requestAnimationFrame);
  }
  return Math.round(120000 / (performance.now() - start));
})()`;

declare function ask(model: string, books: string[][], options: string[][]): Promise<string>;

pageTest("speed", async (user) => {
  const { page } = user;
  await page.goto("about:blank");
  const start = performance.now();
  await page.goto(ADDRESS);
  await page.waitForSelector("body[data-ready]");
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
  const rows = Array.from({ length: 2000 }, (_, index) => `o${index} ${1 + (index % 7)}`);
  const machine = "machine m { units 8; capacity orders 1; duration max(t) }";
  await solveModel(user, `${machine}\norders { name t\n${rows.join("\n")} }\nminimize total_completion`);
  console.log(`2,000 batches: ${await page.evaluate(ZOOM)} frames a second while zooming`);
  await user.pressOnChart("ArrowRight");
  const beforeEdit = performance.now();
  await user.press("Shift+ArrowRight");
  console.log(`an edit is verified, shown and stored in ${Math.round(performance.now() - beforeEdit)} ms`);
});
