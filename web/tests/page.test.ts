import { deepEqual, equal, match, ok } from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import type { Page } from "playwright-core";
import { ADDRESS, BUILD, give, pageTest, ready, sees } from "./browser";

const TWO_ORDERS = `machine oven { capacity kg 10; duration 4 }
orders { name kg due; A 6 4; "<img src=x>" 7 8 }
minimize total_tardiness
`;
const BOOK = readFileSync("../examples/heat-treatment/book.xlsx");

async function solveModel(page: Page, model: string, verdict = "Proved best"): Promise<void> {
  await give(page, "m.bsm", model);
  await sees(page, "#files", "m.bsm");
  await page.click("#solve");
  await sees(page, "#verdict", verdict);
  await page.waitForSelector("#solve");
}

/** A point in the first lane, by its share of the plan's length. */
async function onChart(page: Page, share: number): Promise<[number, number]> {
  const box = await page.locator("#chart").boundingBox();
  ok(box);
  return [box.x + 104 + share * (box.width - 104), box.y + 43];
}

async function downloaded(page: Page, label: string): Promise<Buffer> {
  // Chromium drops downloads that come faster than ten a second.
  await page.waitForTimeout(150);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.selectOption("#download", { label }),
  ]);
  return readFileSync(await download.path());
}

pageTest("it is one small file, with its licences", async (page) => {
  ok(statSync(`${BUILD}/batchwright.html`).size < 6e6);
  await page.click("#about");
  for (const name of ["lp-solve", "LESSER GENERAL PUBLIC", "katex"]) await sees(page, "dialog pre", name);
});

pageTest("a param's field changes the model and the answer", async (page) => {
  await page.click("#solve");
  await sees(page, "#summary b", /^26$/);
  await page.getByLabel("K", { exact: true }).fill("50");
  await sees(page, "#verdict", "The model has changed");
  await page.locator(".cm-content").press("Control+Enter");
  await sees(page, "#summary b", /^14$/);
});

pageTest("the editor underlines several faults, completes and formats", async (page) => {
  await give(page, "m.bsm", "machine a { capacty kg 5 }\nmachine b { duraton 2 }\n");
  await sees(page, ".cm-lintRange-error", "capacty");
  await sees(page, ".cm-lintRange-error", "duraton");
  await give(page, "m.bsm", TWO_ORDERS);
  await sees(page, ".cm-content", "total_tardiness");
  await page.click("#format");
  await sees(page, ".cm-line", /^ {2}duration 4$/);
  await page.locator(".cm-content").press("Control+End");
  await page.keyboard.type("du");
  for (const word of ["duration", "due"]) await sees(page, ".cm-completionLabel", new RegExp(`^${word}$`));
});

pageTest("a spreadsheet and a short form give a model and a plan", async (page) => {
  await page.selectOption("#seconds", "2");
  await give(page, "book.xlsx", BOOK);
  await page.getByLabel("Time in the machine").selectOption("Draw min");
  await page.getByLabel("Keep apart by").selectOption("Temper");
  await page.getByLabel("A batch holds up to").fill("900");
  await page.getByText("Write the model and plan").click();
  await sees(page, "#verdict", "130 orders");
  await sees(page, ".cm-content", 'due = "Ship by"');
});

pageTest("a search shows its plans, and Stop keeps the best", async (page) => {
  await page.selectOption("#library", { label: "heat-treatment/shop" });
  await sees(page, "#files", "book.xlsx");
  await page.selectOption("#seconds", "600");
  await page.click("#solve");
  await sees(page, "#summary", "none is below");
  await page.click("#stop");
  await page.waitForSelector("#solve");
  await page.fill("#find", "HT-1011");
  await sees(page, "#why", "HT-1011 is complete at");
  await page.selectOption("#seconds", "2");
  await page.fill("#now", "2027-03-03 10:00");
  await page.click("#replan");
  await sees(page, "#summary", "steps moved");
});

pageTest("a dragged batch shows what it breaks, and can be undone", async (page) => {
  await solveModel(page, TWO_ORDERS);
  await page.mouse.move(...(await onChart(page, 0.25)));
  await page.mouse.down();
  await sees(page, "#batch", "Load 6/10");
  await page.mouse.move(...(await onChart(page, 0.5)), { steps: 4 });
  await sees(page, "#summary", "by this edit");
  await page.mouse.up();
  await sees(page, "#verdict", "Breaks the rules");
  await page.click("#undo");
  await sees(page, "#verdict", "Proved best");
});

pageTest("an order is dragged into another batch, and its name stays text", async (page) => {
  await solveModel(page, TWO_ORDERS);
  await page.mouse.click(...(await onChart(page, 0.75)));
  await sees(page, ".order", "<img src=x>");
  await page.locator(".order").dragTo(page.locator("#chart"), { targetPosition: { x: 250, y: 43 } });
  await sees(page, "#reasons", "over the capacity");
  equal(await page.locator("#plan img").count(), 0);
});

pageTest("the keyboard moves and pins a batch, which a replan keeps", async (page) => {
  await solveModel(page, TWO_ORDERS);
  const chart = page.locator("#chart");
  await chart.press("ArrowRight");
  await chart.press("ArrowRight");
  await chart.press("Shift+ArrowRight");
  await sees(page, "#batch h3", "4.2 to 8.2");
  await chart.press("p");
  await sees(page, "#batch", "Unpin");
  await page.click("#replan");
  await sees(page, "#summary", "0 steps moved");
  await sees(page, "#summary b", /^0.2$/);
});

pageTest("two thousand batches can be zoomed and followed", async (page) => {
  const rows = Array.from({ length: 2000 }, (_, index) => `o${index} ${1 + (index % 7)}`);
  const machine = "machine m { units 8; capacity orders 1; duration max(t) }";
  await solveModel(page, `${machine}\norders { name t\n${rows.join("\n")} }\nminimize total_completion`);
  const picture = (): Promise<Buffer> => page.locator("#chart").screenshot();
  const whole = await picture();
  await page.click("#zoom-in");
  ok(!whole.equals(await picture()));
  await page.fill("#find", "o1999");
  await sees(page, "#why", "o1999 is complete");
});

pageTest("a class gets lessons, a trace, algebra, the LP file and a comparison", async (page) => {
  await page.selectOption("#library", { label: "6. Symmetry and reformulation" });
  await page.getByText("Open models/van-beats-pfes.bsm").click();
  await sees(page, "#files", "van-beats-pfes");
  const expected = {
    Explain: "Trace",
    "LP file": "Subject To",
    Compare: "arc-flow",
    Formulation: "Variables",
  };
  for (const [name, text] of Object.entries(expected)) {
    await page.getByRole("tab", { name }).click();
    await sees(page, "#view", text);
  }
  await page.getByRole("combobox", { name: "Formulation" }).selectOption("leader");
  await sees(page, "#view code", "opens");
  ok((await page.locator("#view math").count()) > 5);
  equal(await page.locator(".katex-error").count(), 0);
});

pageTest("every format is downloaded, and a plan comes back and prints", async (page) => {
  await solveModel(page, TWO_ORDERS);
  const labels = await page.locator("#download optgroup option").allTextContents();
  equal(labels.length, 13);
  for (const label of labels) ok((await downloaded(page, label)).length > 50, label);
  match(`${await downloaded(page, "Formulation: MathProg")}`, /s\.t\. place/);
  await give(page, "plan.xlsx", await downloaded(page, "Plan: workbook"));
  await sees(page, "#verdict", "Keeps every rule");
  await page.getByRole("tab", { name: "Report" }).click();
  await page.frameLocator("iframe").getByText("<img src=x>").first().waitFor({ state: "attached" });
  await page.getByText("Print the report").click();
});

pageTest("work outlasts a reload, a link and bad files", async (page) => {
  await page.click("#share");
  const link = await page.getByLabel("Link").inputValue();
  await page.keyboard.press("Escape");
  await solveModel(page, TWO_ORDERS);
  const model = await page.locator(".cm-line").allTextContents();
  await give(page, "cut.xlsx", BOOK.subarray(0, 3000));
  await sees(page, "#notice", "damaged");
  await give(page, "picture.bsm", BOOK);
  await sees(page, "#notice", "is not text");
  await page.goto(`${ADDRESS}#AAAA`);
  await sees(page, "#notice", "link is damaged");
  await page.reload();
  await ready(page);
  await sees(page, "#verdict", "Proved best");
  deepEqual(await page.locator(".cm-line").allTextContents(), model);
  await page.goto(link);
  await sees(page, "#files", "first.bsm");
  await page.selectOption("#library", { label: "m" });
  await sees(page, "#verdict", "Proved best");
});

pageTest("no verdict outlives its model", async (page) => {
  await solveModel(
    page,
    TWO_ORDERS.replace("due", "deadline").replace("7 8", "7 7").replace("total_tardiness", "makespan"),
    "No plan exists",
  );
  await page.locator(".cm-content").press("Space");
  await sees(page, "#summary", "Press Solve");
  equal(await page.locator("#reasons li").count(), 0);
  await page.selectOption("#library", { label: "heat-treatment/shop" });
  await sees(page, "#files", "book.xlsx");
  await page.selectOption("#seconds", "600");
  await page.click("#solve");
  await sees(page, "#verdict", "Keeps every rule");
  await page.locator(".cm-content").press("Space");
  await page.click("#stop");
  await sees(page, "#verdict", "The model has changed");
});
