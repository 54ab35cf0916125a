// From a spreadsheet to a plan, and on through the week.
import { deepEqual, doesNotMatch, equal, match, ok } from "node:assert/strict";
import { BOTH, pageTest, type User } from "./browser";
import { FOUR_LOADS, FOUR_ORDERS, loads, sample, solveModel } from "./shops";

async function describeOven(user: User, size: string) {
  await user.enter("Name", "oven");
  await user.enter(`Holds up to (${size})`, "900");
  await user.enter("The plan starts", "2027-01-04T06:00");
}

async function planFromForm(user: User) {
  await user.click("Write the model and plan");
  await user.sees("#verdict", /\d+ orders/);
  await user.sees("#standing", /^$/);
  await user.click("Stop");
  await user.finishSearch();
}

for (const [name, size] of [
  ["orders.xlsx", "Weight (kg)"],
  ["erp.xlsx", "Weight"],
  ["cover.xlsx", "Weight (kg)"],
  ["semi_one.csv", "Weight"],
  ["uk.csv", "Weight (kg)"],
])
  pageTest(`${name} gives a plan with its own times`, async (user) => {
    await user.give(name, sample(name));
    await user.sees("dialog", "WO-24100");
    await describeOven(user, size);
    await planFromForm(user);
    await user.sees("#verdict", "60 orders");
    match(await user.model(), /name = "Order (No|number)"[^}]*time = "(Minutes|Cycle minutes|Time)"/);
    await user.enter("Find an order", "WO-24100");
    await user.sees("#why", "due at Tue 12 Jan 24:00");
  });

pageTest(
  "the form takes machines and shifts, can be reopened, and the next export follows",
  async (user) => {
    await user.give("cover.xlsx", sample("cover.xlsx"));
    await user.choose("Sheet", "Cover");
    await user.page.waitForFunction(`!document.querySelector("dialog").innerText.includes("WO-24100")`);
    await user.choose("Sheet", "Orders");
    await user.sees("dialog", "WO-24100");
    await describeOven(user, "Weight (kg)");
    await user.enter("Changeover (minutes)", "15");
    await user.choose("It works", "a shift on weekdays");
    await user.click("Add a machine");
    await user.enter("Name (machine 2)", "final check");
    await user.enter("Time of a batch (minutes) (machine 2)", "10");
    await planFromForm(user);
    match(await user.model(), /open "06:00" to "22:00" every weekday[\s\S]*flow oven -> "final check"/);
    await user.enter("limit_oven", "800");
    await user.click("Close a unit…");
    await user.enter("Until", "2027-01-04T09:00");
    await user.click("Close it");
    await user.click("Form…");
    equal(await user.textOf("dialog .warning"), "");
    await user.enter("How many alike", "3");
    await planFromForm(user);
    await user.give("orders-next-day.xlsx", sample("orders-next-day.xlsx"));
    await user.click("This shop's orders");
    await user.sees("#standing", "have changed");
    await user.enter("Now", "Tue 06:00");
    await user.choose("Time limit", "2 s");
    await user.solve("Replan");
    await user.sees("#verdict", /(Keeps every rule|Proved best)\s+58 orders/);
    match(
      await user.model(),
      /limit_oven = 800[\s\S]*units 3[\s\S]*closed "2027-01-04 06:00"[\s\S]*from "orders-next-day.xlsx"/,
    );
    equal(await user.textOf("#files .link"), "orders-next-day.xlsx\n×");
  },
  BOTH,
);

pageTest("the form asks how to read doubtful dates, and shows the engine's doubts", async (user) => {
  await user.give("d.csv", "Job,Weight,Hours,Due\nA,5,2,03/02/2027\nB,five,1,04/02/2027\n");
  await user.choose("Size or weight", "Weight");
  await describeOven(user, "Weight");
  equal(await user.valueOf("Times are in"), "hours");
  await user.choose("Dates are written", "day first");
  await user.sees("#form-remarks", "d.csv, line 3");
});

pageTest("a shop from an earlier day offers to plan from now", async (user) => {
  await user.give("m.bsm", FOUR_LOADS.replace("2099", "2020"));
  await user.give("book.csv", FOUR_ORDERS.replaceAll("2099", "2020"));
  await user.click("Solve");
  await user.sees("dialog", "Plan from Mon 2 Mar 06:00");
  await user.press("Enter");
  await user.sees("#verdict", "4 late");
});

pageTest(
  "loads are marked on the chart, and a replan tells what has moved and who is late",
  async (user) => {
    await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
    await user.enter("Now", "2099-03-02 07:30");
    await user.pressOnChart("ArrowRight");
    await user.click("Ran late…");
    await user.enter("Ended, or will end", "2099-03-02T07:20");
    await user.click("Mark");
    await user.solve("Replan");
    deepEqual((await loads(user)).slice(0, 2), ["A 0-80 done", "B 90-150"]);
    await user.sees("#account", /What has moved \(3\)[\s\S]*Late orders \(4\)/);
    match(await user.reportHtml(), /changes = 3/);
    await user.tab("Plan");
    await user.enter("Now", "Mon 08:00");
    await user.pressOnChart("Escape", "ArrowRight", "ArrowRight");
    await user.click("Has not started");
    await user.solve("Replan");
    deepEqual(
      (await loads(user)).filter((load) => /[a-z]/.test(load)),
      ["A 0-80 done"],
    );
    await user.enter("Now", "Mon 08:30");
    await user.pressOnChart("Escape", "ArrowRight", "ArrowRight");
    await user.click("Failed");
    await user.solve();
    match((await loads(user)).join(), /^A 0-80 done,\w 120-150 failed,\w 150-210,\w 210-270,\w 270-330$/);
  },
  BOTH,
);

pageTest("each mark outlasts the next edit", async (user) => {
  await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
  await user.enter("Now", "Mon 08:00");
  for (const _ of ["A", "B"]) {
    await user.pressOnChart("ArrowRight");
    await user.click("Failed");
  }
  await user.pressOnChart("ArrowRight", "p");
  await user.solve("Replan");
  deepEqual((await loads(user)).slice(0, 3), ["A 0-60 failed", "B 60-120 failed", "C 120-180"]);
});

pageTest("the floor's export is the past, day after day", async (user) => {
  await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
  const first = "Job no,Started,Finished\nB,2099-03-02 06:00,2099-03-02 07:10\n";
  await user.enter("Now", "2099-03-02 07:10");
  await user.give("mes 1.csv", first);
  await user.click("What has run");
  await user.click("Take it as the past");
  await user.solve("Replan");
  equal((await loads(user))[0], "B 0-70 done");
  await user.give("mes 2.csv", `${first}D,2099-03-02 07:15,\n`);
  await user.click("What has run");
  await user.sees("#plan", /after now/);
  await user.enter("Now", "2099-03-02 07:30");
  await user.solve("Replan");
  deepEqual((await loads(user)).slice(0, 2), ["B 0-70 done", "D 75-135 running"]);
  await user.give("other.csv", first.replace("Job no", "Works order"));
  await user.click("What has run");
  await user.click("Take it as the past");
  await user.sees("#account", "1 load done");
  await user.click("Remove other.csv");
  doesNotMatch(await user.model(), /progress/);
});

pageTest("a unit is closed, an order promised, and a day printed", async (user) => {
  await solveModel(user, FOUR_LOADS.replace("60 }", "60; units 2 }"), FOUR_ORDERS);
  await user.click("Close a unit…");
  await user.choose("Unit", "oven 2");
  await user.enter("Until", "2099-03-04T00:00");
  await user.click("Close it");
  await user.solve("Replan");
  deepEqual(await loads(user), ["A 0-60", "B 60-120", "C 120-180", "D 180-240"]);
  await user.tab("Promise");
  await user.enter("name", "N");
  await user.enter("kg", "7");
  await user.click("When?");
  await user.sees("#promise", "N can be complete at Mon 2 Mar 11:00");
  await user.give("new.csv", "name,Customer,kg,due\nM,Mill,3,\n");
  await user.click("New orders to promise");
  await user.sees("#promise", "M can be complete at Mon 2 Mar 07:00");
  await user.tab("Report");
  await user.choose("Machine", "oven 1");
  await user.choose("Day", "Mon 2 Mar");
  match(await user.reportHtml(), /<title>Load sheet: oven 1, Mon 2 Mar[\s\S]*Cogs/);
});

pageTest("every format is downloaded, and no plan takes the place of the book", async (user) => {
  await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
  const planned = await loads(user);
  for (const label of [
    "Web page",
    "Chart",
    "Text",
    "CPLEX LP",
    "lp_solve LP",
    "MPS",
    "MathProg",
    "LaTeX",
    "Markdown",
  ])
    ok((await user.download(label)).bytes.length > 200, label);
  const [workbook, csv] = [await user.download("Workbook"), await user.download("CSV")];
  equal(workbook.name, "m plan.xlsx");
  for (const [name, bytes] of [
    [workbook.name, workbook.bytes],
    ["book.csv", csv.bytes],
  ] as const) {
    await user.click("Discard the plan");
    await user.give(name, bytes);
    await user.click("The plan");
    deepEqual(await loads(user), planned);
  }
  await user.give("batchcol.csv", sample("batchcol.csv"));
  await user.click("Cancel");
  await user.give("other.json", '{"batches": [{"machine": "kiln", "orders": [{"name": "Z"}]}]}');
  await user.click("Undo");
  await user.give(workbook.name, workbook.bytes);
  await user.click("What has run");
  await user.solve("Replan");
  deepEqual(await loads(user), planned);
});

pageTest("no message names a flag", async (user) => {
  await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
  await user.enter("Now", "soon");
  await user.solve("Replan");
  await user.sees("#notice", "“Now” takes");
  await user.enter("Now", "");
  await user.tab("Explain");
  await user.sees("#explain", "Trace");
  doesNotMatch(await user.textOf("#explain"), /--[a-z]/);
});
