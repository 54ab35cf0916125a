import { deepEqual, equal, ok } from "node:assert/strict";
import { BOTH, pageTest, type User } from "./browser";
import { FOUR_LOADS, FOUR_ORDERS, loads, solveModel, TWO_ORDERS } from "./shops";

async function drag(user: User, from: [number, number], to: [number, number]) {
  await user.page.mouse.move(...from);
  await user.page.mouse.down();
  await user.page.mouse.move(...to, { steps: 4 });
  await user.settle();
}

async function drop(user: User) {
  await user.page.mouse.up();
  await user.settle();
}

pageTest(
  "a drag shows what it breaks, and can be cancelled or undone",
  async (user) => {
    await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
    const planned = await loads(user);
    const [from, to] = [await user.onChart(0.1), await user.onChart(0.25)];
    await drag(user, from, to);
    await user.sees("#standing", "If dropped here: breaks the rules");
    await user.press("Escape");
    await drop(user);
    equal(await user.textOf("#standing"), "");
    deepEqual(await loads(user), planned);
    await drag(user, from, to);
    await drop(user);
    await user.sees("#verdict", "Breaks the rules");
    deepEqual(await user.onChart(0.1), from);
    await user.click("Undo");
    await user.sees("#verdict", "Proved best");
  },
  BOTH,
);

pageTest("a drag straight down keeps the start", async (user) => {
  await solveModel(user, FOUR_LOADS.replace("60 }", "61; units 2 }"), FOUR_ORDERS);
  await user.pressOnChart("ArrowRight", "ArrowRight");
  const [x, y] = await user.onChart(0.8);
  await drag(user, [x, y], [x + 3, y + 30]);
  await drop(user);
  await user.sees("#batch", /oven 2, batch \d\s+Mon 2 Mar 07:01 to/);
});

pageTest("nothing is dragged out of the past, or into it", async (user) => {
  await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
  await user.enter("Now", "Mon 2 Mar 07:30");
  await user.solve("Replan");
  await drag(user, await user.onChart(0.1), await user.onChart(0.9));
  await drop(user);
  await user.sees("#notice", "That load has run");
  await drag(user, await user.onChart(0.9), await user.onChart(0.1));
  await drop(user);
  await user.sees("#verdict", "Breaks the rules");
  ok((await loads(user)).includes("D 90-150"));
});

pageTest("an order moves into another batch, and its name stays text", async (user) => {
  await solveModel(user, TWO_ORDERS.replace("units 2; ", ""));
  await user.page.mouse.click(...(await user.onChart(0.75)));
  await user.click("Move <img src=x>");
  await user.click("Move");
  await user.sees("#faults", "over the capacity");
  equal((await user.page.$$("#plan img")).length, 0);
  await user.click("Undo");
  await user.page.mouse.click(...(await user.onChart(0.25)));
  await drag(
    user,
    Object.values(await (await user.control("A", "#batch")).clickablePoint()) as [number, number],
    await user.onChart(0.75),
  );
  await drop(user);
  await user.sees("#batch", "load 13/10");
});

pageTest(
  "the keyboard moves and pins a batch, which Solve keeps",
  async (user) => {
    await solveModel(user, TWO_ORDERS.replace("units 2; ", ""));
    await user.pressOnChart("ArrowRight", "ArrowRight");
    await user.press("Shift+ArrowRight", "Shift+ArrowRight", "p");
    await user.sees("#batch", "4.4 to 8.4; pinned");
    await user.solve();
    deepEqual(await loads(user), ["A 0-4", "<img src=x> 4.4-8.4"]);
    await user.click("Discard the plan");
    await user.solve();
    deepEqual(await loads(user), ["A 0-4", "<img src=x> 4-8"]);
  },
  BOTH,
);

pageTest("two thousand batches can be zoomed and followed", async (user) => {
  const rows = Array.from({ length: 2000 }, (_, index) => `o${index} ${1 + (index % 7)}`);
  const machine = "machine m { units 8; capacity orders 1; duration max(t) }";
  await solveModel(user, `${machine}\norders { name t\n${rows.join("\n")} }\nminimize total_completion`);
  const picture = async () => Buffer.from(await (await user.page.$("#chart")).screenshot());
  const whole = await picture();
  await user.click("Zoom in");
  ok(!whole.equals(await picture()));
  await user.enter("Find an order", "O199");
  await user.sees("#why", "11 orders match");
  await user.click("o1999");
  await user.sees("#why", "o1999 is complete");
});

pageTest("a search shows its plans, which outlast a reload and Stop", async (user) => {
  await user.openExample("autoclave/composites");
  await user.choose("Time limit", "10 min");
  await (await user.control("Solve")).click({ count: 2 });
  await user.sees("#summary", "no plan is below");
  ok(await user.page.$("#running:not([hidden])"));
  await user.reload();
  await user.sees("#verdict", "Keeps every rule");
  await user.click("Solve");
  await user.sees("#summary", "no plan is below");
  await user.click("Stop");
  await user.finishSearch();
  const { objectives } = JSON.parse(`${(await user.download("JSON")).bytes}`);
  await user.sees("#summary .goal b", objectives[0].value.toString());
});
