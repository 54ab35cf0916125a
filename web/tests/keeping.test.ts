import { deepEqual, equal } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { BOTH, pageTest, type User } from "./browser";
import { FOUR_LOADS, FOUR_ORDERS, loads, sample, savedShop, solveModel, TWO_ORDERS } from "./shops";

async function shopNames(user: User): Promise<string[]> {
  await user.click("Shops…");
  const names = await user.textOf("#shop-list > .table td:first-child");
  await user.click("Close");
  return names.split("\n");
}

pageTest(
  "shops are kept by name, apart from the examples, and come back after Delete",
  async (user) => {
    await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
    await user.enter("The shop's name", "Week 10");
    await user.openExample("due-dates");
    await user.solve();
    await user.reload();
    deepEqual(await shopNames(user), ["Week 10"]);
    await user.click("Shops…");
    await user.sees("#shop-list", /Week 10\s+\d+ \w+ 20\d\d/);
    await user.click("Delete Week 10");
    await user.click("Deleted shops");
    await user.click("Restore Week 10");
    await user.click("Week 10");
    await user.sees("#verdict", /Proved best\s+4 orders/);
  },
  BOTH,
);

pageTest("two tabs keep their own shops, and both versions of one", async (user) => {
  await solveModel(user, TWO_ORDERS);
  const other = await user.anotherTab();
  await other.enter("The shop's name", "second");
  await user.page.bringToFront();
  await user.enter("The shop's name", "first");
  await user.sees("#notice", "Both versions are kept");
  await user.reload();
  equal(await user.valueOf("The shop's name"), "first (second version)");
  await other.page.bringToFront();
  await other.reload();
  equal(await other.valueOf("The shop's name"), "second");
  deepEqual(await shopNames(other), ["first (second version)", "second"]);
});

pageTest(
  "a file and a link hold the whole shop, and no proof",
  async (user) => {
    await solveModel(user, FOUR_LOADS, FOUR_ORDERS);
    await user.enter("Now", "2099-03-02 07:30");
    const shop = await savedShop(user);
    const file = await user.download("All of it, as one file");
    await user.click("Share");
    const [address, fragment] = (await user.valueOf("Link")).split("#");
    equal(address, "batchwright.html");
    await user.click("Close");
    const ways = [
      () => user.give(file.name, file.bytes),
      () => user.page.evaluate(`location.hash = "${encodeURIComponent(fragment)}"`),
      async () => {
        await user.click("Shops…");
        await (await user.control("A link")).evaluate(
          (own, link) => Object.assign(own, { value: link }),
          `${address}#${fragment}`,
        );
        await user.click("Open the link");
      },
    ];
    for (const open of ways) {
      await user.openExample("first");
      await open();
      await user.sees("#verdict", /Keeps every rule\s+4 orders/);
      deepEqual(await savedShop(user), shop);
    }
  },
  BOTH,
);

pageTest("bad files and links change nothing", async (user) => {
  await solveModel(user, TWO_ORDERS);
  const shop = await savedShop(user);
  const book = sample("orders.xlsx");
  for (const [name, bytes, words] of [
    ["cut.xlsx", book.subarray(0, 3000), "damaged"],
    ["picture.bsm", book, "is not text"],
    ["page.html", "<p>", "no kind that is known"],
    ["plan.json", "[1", "plan.json"],
    ["empty.csv", "", "empty.csv"],
    ["s.bwshop", '{"format": 1, "shops": [{"model": 3}]}', "holds no model"],
  ] as const) {
    await user.give(name, bytes);
    await user.sees("#notice", words);
  }
  await user.page.evaluate(`location.hash = "AAAA"`);
  await user.sees("#notice", "link is damaged");
  deepEqual(await savedShop(user), shop);
});

pageTest("a model saved as UTF-16 opens as it was written", async (user) => {
  await user.give("m.bsm", Buffer.from(`\ufeff# Öfen\n${TWO_ORDERS}`.replaceAll("\n", "\r\n"), "utf16le"));
  equal(await user.model(), `# Öfen\n${TWO_ORDERS}`);
});

pageTest("without WebAssembly, it says so", async (user) => {
  await user.page.evaluateOnNewDocument("delete globalThis.WebAssembly");
  await user.reload();
  await user.sees("#notice", "WebAssembly");
  await user.solve();
  await user.sees("#notice", "WebAssembly");
});

pageTest(
  "the links and the saved work of format 1 open whole",
  async (user) => {
    const folder = "../tests/release-1.1/page";
    const stored = readFileSync(`${folder}/storage.json`, "utf8");
    await user.page.evaluate(`new Promise((resolve) => {
      const stored = JSON.parse(${JSON.stringify(stored)}, (key, value) => value?.bytes ? new Uint8Array(value.bytes) : value);
      indexedDB.open("keyval-store").onsuccess = ({ target }) => {
        const transaction = target.result.transaction("keyval", "readwrite");
        transaction.objectStore("keyval").clear();
        for (const [key, value] of Object.entries(stored)) transaction.objectStore("keyval").put(value, key);
        transaction.oncomplete = () => resolve(true);
      };
    })`);
    await user.reload();
    await user.reload();
    const { work, earlier } = JSON.parse(stored);
    equal(await user.model(), work.model);
    deepEqual(
      (await loads(user)).map((load) => load.replace(/ [a-z]+$/, "")),
      work.plan.batches.map(({ orders, start, end }) => `${orders.map(({ name }) => name)} ${start}-${end}`),
    );
    await user.pressOnChart("ArrowRight", "ArrowRight", "ArrowRight");
    await user.sees("#batch", "pinned");
    await user.press("p");
    await user.sees("#verdict", "Keeps every rule");
    deepEqual((await shopNames(user)).sort(), [work, ...earlier].map(({ name }) => name).sort());
    await user.page.evaluate(
      `location.hash = "${readFileSync(`${folder}/link.txt`, "utf8").trim().split("#")[1]}"`,
    );
    await user.sees("#editor", "Stored by");
    await user.solve();
    await user.sees("#verdict", /Proved best\s+2 orders/);
  },
  BOTH,
);
