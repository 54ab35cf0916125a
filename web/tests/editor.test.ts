import { equal, match, ok } from "node:assert/strict";
import { statSync } from "node:fs";
import { BOTH, BUILD, pageTest, type User } from "./browser";
import { solveModel, TWO_ORDERS } from "./shops";

async function blankPage(user: User) {
  await user.click("Shops…");
  await user.click("New model");
  await user.page.focus("#editor .cm-content");
  await user.press("Control+a", "Backspace");
}

pageTest("it is one small file, with its licences", async (user) => {
  ok(statSync(`${BUILD}/batchwright.html`).size < 6e6);
  await user.click("Licences");
  for (const name of ["lp-solve", "LESSER GENERAL PUBLIC", "katex"]) await user.sees("dialog pre", name);
});

pageTest(
  "a model typed key by key is indented, and no Enter takes a completion",
  async (user) => {
    const model = `param K = 10
machine oven {
  capacity size K
  duration 2 # a ma
}
orders {
  name size du
  A 6 1
}
minimize makespan
`;
    await blankPage(user);
    for (const line of model.trimEnd().split("\n")) {
      await user.type(line.trim());
      // Completions open after a pause.
      await new Promise((resolve) => setTimeout(resolve, 150));
      await user.press("Enter");
    }
    await user.press("Control+Enter");
    await user.finishSearch();
    equal(await user.model(), model);
    await user.sees("#verdict", /Proved best\s+1 order, 0 late, 1 batch$/);
  },
  BOTH,
);

pageTest("completion knows the model's names, and each word has help", async (user) => {
  await blankPage(user);
  await user.type("param trays = 4 # a rack\nmachine kiln { capacity orders tr");
  await user.sees(".cm-completionLabel", "trays");
  await user.press("Tab");
  await user.sees("#help", "param trays = 4 # a rack");
  await user.type("; block");
  await user.sees(".cm-completionLabel", "blocking");
  await user.press("ArrowDown", "Enter");
  await user.sees("#help", /unit stays/);
  await user.sees("#editor", "capacity orders trays; blocking");
  await user.tab("Reference");
  await user.click("Language: Which line do I need?");
  await user.sees("#entries", "the tank stays full");
  await user.enter("Look up a word", "clean");
  await user.sees("#entries h3", "cleanup");
});

pageTest("all mistakes are underlined at once, and go when they are mended", async (user) => {
  await user.give(
    "m.bsm",
    TWO_ORDERS.replace("capacity", "capacty").replace("A 6", "🔥 seven").replace("ness", "nes"),
  );
  await user.sees(".cm-lintRange-error", /^capacty\nseven\ntotal_tardines$/);
  await user.solve();
  await user.sees("#notice", "capacty");
  await user.page.focus("#editor .cm-content");
  await user.press("Control+a");
  await user.type(TWO_ORDERS);
  equal(await user.textOf("#problems, #notice:not([hidden])"), "");
});

pageTest("a param's field shows the value that is solved", async (user) => {
  for (const [typed, value] of [
    ["50", "14"],
    ["2 * 9", "22"],
  ]) {
    await user.enter("K", typed);
    await user.solve();
    await user.sees("#summary .goal b", new RegExp(`^${value}$`));
  }
  for (const typed of [".5", "-5", "1e2", "", "3; param L = 1"]) {
    await user.enter("K", typed);
    ok((await user.model()).includes(`param K = ${await user.valueOf("K")}  #`), typed);
  }
});

pageTest("a plan says when its model has changed, and only then", async (user) => {
  await solveModel(user, TWO_ORDERS);
  await user.click("Format");
  await user.page.focus("#editor .cm-content");
  await user.press("Control+End");
  await user.type("# a note\n");
  await user.sees("#verdict", "Proved best");
  equal(await user.textOf("#standing"), "");
  await user.type("wait release -> oven at least 1");
  await user.sees("#verdict", "Breaks the rules");
  await user.sees("#standing", "have changed since");
  await user.type(" )");
  await user.sees("#verdict", "Cannot be checked");
});

pageTest("no undo leaves the model that is open", async (user) => {
  await solveModel(user, TWO_ORDERS);
  await user.page.focus("#editor .cm-content");
  await user.type("# mine\n");
  await user.pressOnChart("Control+z", "Control+z", "Control+z");
  for (const step of [() => user.reload(), () => user.openExample("due-dates")]) {
    match(await user.model(), /^# mine\nmachine oven/);
    await step();
    await user.page.focus("#editor .cm-content");
    await user.press("Control+z");
  }
  match(await user.model(), /tiles/);
});

pageTest("a refusal lasts as long as its model", async (user) => {
  await solveModel(
    user,
    TWO_ORDERS.replace("due", "deadline").replace("4 8", "4 7").replace("total_tardiness", "makespan"),
  );
  await user.sees("#verdict", "No plan exists");
  await user.sees("#faults", "must end by 7");
  await user.page.focus("#editor .cm-content");
  await user.type("param x = 1\n");
  await user.sees("#summary", "Press Solve");
  equal(await user.textOf("#faults"), "");
});
