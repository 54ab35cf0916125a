// The WebAssembly engine, as the page holds it, gives the known answers.
import { deepEqual } from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Plan } from "../src/engine/results";
import { pageTest, START_WORKER } from "./browser";

declare function ask(model: string, books: string[][]): Promise<string>;

for (const folder of ["../tests/cases", "../tests/shop-cases", "../tests/floor-cases"]) {
  pageTest(`every model of ${folder} has its answer`, async ({ page }) => {
    await page.evaluate(START_WORKER);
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
