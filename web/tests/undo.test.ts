// Seeded random actions, against a list of the states that they have passed through.
import { deepEqual, equal, ok } from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BUILD, pageTest, type User } from "./browser";
import { FOUR_LOADS, FOUR_ORDERS } from "./shops";

const ACTIONS = Number(process.env.ACTIONS ?? 300);
let seed = Number(process.env.SEED ?? 1);

function below(limit: number): number {
  seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
  return (seed >>> 16) % limit;
}

const oneOf = <Item>(items: Item[]): Item => items[below(items.length)];

/** The open shop and its number of steps, as the browser has stored them. */
const STORED = `new Promise((resolve) => {
  indexedDB.open("keyval-store").onsuccess = ({ target }) => {
    const table = target.result.transaction("keyval").objectStore("keyval");
    const [shop, steps] = ["shop/", "steps/"].map((kind) => table.get(kind + sessionStorage.getItem("open shop")));
    steps.onsuccess = () => {
      const files = Object.entries(shop.result.files).map(([name, bytes]) => [name, new TextDecoder().decode(bytes)]);
      resolve({ shop: { ...shop.result, files: Object.fromEntries(files) }, steps: steps.result.undo.length });
    };
  };
})`;

const isShown = async (user: User, selector: string): Promise<boolean> =>
  user.page.$eval(selector, (own) => own.checkVisibility() && !own.closest("[inert]")).catch(() => false);

async function onSomeBatch(user: User, action: () => Promise<unknown>) {
  if (!(await isShown(user, "#chart"))) return;
  await user.pressOnChart("Escape", ...Array(1 + below(3)).fill("ArrowRight"));
  await action();
}

async function clickIfShown(user: User, selector: string) {
  if (await isShown(user, selector)) await user.page.click(selector);
  await user.finishSearch();
}

// Each makes one step at most.
const CHANGES: Record<string, (user: User) => Promise<unknown>> = {
  solve: (user) => user.solve(),
  replan: (user) => clickIfShown(user, "#replan"),
  discard: (user) => (below(3) === 0 ? clickIfShown(user, "#discard") : user.solve()),
  param: (user) => user.enter("K", oneOf(["6", "10", "12", "20"])),
  now: (user) => user.enter("Now", oneOf(["", "2099-03-02 06:30", "2099-03-02 07:10"])),
  rename: (user) => user.enter("The shop's name", `shop ${below(9)}`),
  limit: (user) => user.choose("Time limit", oneOf(["2 s", "10 s"])),
  format: (user) => user.click("Format"),
  book: (user) =>
    user.give("book.csv", FOUR_ORDERS + oneOf(["", "E,Else,4,\n", "F,Firm,3,2099-03-02 07:00\n"])),
  move: (user) => onSomeBatch(user, () => user.press(`Shift+Arrow${oneOf(["Left", "Right", "Down", "Up"])}`)),
  pin: (user) => onSomeBatch(user, () => user.press("p")),
  mark: (user) =>
    onSomeBatch(user, () =>
      clickIfShown(user, `#batch .row:has(+ ul) button:nth-child(${oneOf([1, 1, 3])})`),
    ),
};

/** What the program says of the same model, book, plan and moment; null if it cannot read them. */
function verdictOfProgram(shop) {
  const folder = mkdtempSync(join(tmpdir(), "batchwright-"));
  for (const [name, text] of Object.entries({
    ...shop.files,
    "m.bsm": shop.model,
    "plan.json": shop.plan.source,
  }))
    writeFileSync(join(folder, name), text as string);
  const words = ["show", "m.bsm", "plan.json", "--format", "json", ...(shop.now ? ["--now", shop.now] : [])];
  let output: string;
  try {
    output = execFileSync(`${BUILD}/batchwright`, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    output = error.stdout;
  }
  rmSync(folder, { recursive: true });
  return output ? JSON.parse(output) : null;
}

const places = ({ batches }) =>
  batches.map(({ unit, start, state, fixed, orders }) => [
    unit,
    start,
    state,
    fixed,
    orders.map(({ name }) => name),
  ]);

async function checkViews(user: User, shop, isThorough: boolean) {
  equal(
    (await user.textOf("#editor .cm-line")).replace(/\s+/g, " ").trim(),
    shop.model.replace(/\s+/g, " ").trim(),
  );
  deepEqual(
    [await user.valueOf("The shop's name"), await user.valueOf("Now"), await user.valueOf("Time limit")],
    [shop.name, shop.now, shop.options.seconds],
  );
  ok(shop.model.includes(`param K = ${await user.valueOf("K")}\n`));
  const verdict = await user.textOf("#summary");
  if (/No plan exists/.test(verdict)) return ok(shop.refusal);
  if (!shop.plan) return ok(/Press Solve/.test(verdict) && !(await isShown(user, "#chart")), verdict);
  const truth = verdictOfProgram(shop);
  if (!truth) return ok(/Cannot be checked/.test(verdict), verdict);
  equal(/Breaks the rules/.test(verdict), truth.status === "broken", verdict);
  ok(verdict.includes(`${truth.batches.length} batch`), verdict);
  if (truth.objectives[0].value !== null)
    ok(verdict.includes(`\n${truth.objectives[0].value} minute`), verdict);
  if (!isThorough) return;
  deepEqual(places(JSON.parse(`${(await user.download("JSON")).bytes}`)), places(truth));
  const report = await user.reportHtml();
  ok(report.includes(`${shop.name}.bsm`));
  if (truth.objectives[0].value !== null)
    ok(report.includes(`total_tardiness = ${truth.objectives[0].value} `));
  await user.tab("Plan");
}

pageTest("undo and redo restore each state, and every view agrees with the store", async (user) => {
  await user.give("m.bsm", `param K = 10\n${FOUR_LOADS.replace("kg 10", "kg K; units 2")}`);
  await user.give("book.csv", FOUR_ORDERS);
  const first = await user.page.evaluate(STORED);
  const states = [first.shop];
  const counts = { changes: 0, undos: 0, redos: 0, reloads: 0 };
  let at = 0;
  for (let count = 0; count < ACTIONS; count++) {
    const name = oneOf([
      ...Object.keys(CHANGES),
      "undo",
      "undo",
      "undo",
      "undo",
      "undo",
      "redo",
      "redo",
      "redo",
      "reload",
    ]);
    if (name === "undo" && at > 0) {
      await user.click("Undo");
      at--;
      counts.undos++;
    } else if (name === "redo") {
      await user.click("Redo");
      counts.redos += Number(at < states.length - 1);
      at = Math.min(at + 1, states.length - 1);
    } else if (name === "reload") {
      await user.reload();
      counts.reloads++;
    } else {
      await CHANGES[name]?.(user);
    }
    const { shop, steps } = await user.page.evaluate(STORED);
    if (name in CHANGES && steps > first.steps + at) {
      states.splice(++at, Infinity, shop);
      counts.changes++;
    }
    const context = `action ${count}, ${name}`;
    equal(steps, first.steps + at, context);
    deepEqual(shop, states[at], context);
    await checkViews(user, shop, count % 8 === 0).catch((error) => {
      throw new Error(context, { cause: error });
    });
  }
  ok(
    Object.values(counts).every((count) => count >= ACTIONS / 50),
    JSON.stringify(counts),
  );
});
