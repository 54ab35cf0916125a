// Each lesson's buttons lead to what the course prints, and each exercise to its answer.
import { equal, ok } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { lessonsOf } from "../course";
import { BOTH, pageTest, type User } from "./browser";

const LESSONS = lessonsOf(readFileSync("../docs/course.md", "utf8"));

const plain = (text: string): string => text.replace(/\s+/g, " ").trim();
const linesOf = (text: string): string[] =>
  text
    .split("\n")
    .map(plain)
    .filter((line) => line && line !== "…");

/** The lines that the page must show, in its own layout. */
function findings({ tab, action, expected }): (string | RegExp)[] {
  const lines = linesOf(expected);
  if (tab === "Explain" || action === "follow") return lines.filter((line) => !/^Time/.test(line));
  if (tab === "Formulation")
    return lines.filter((line) => line.startsWith("LP bound")).map((line) => new RegExp(`${line}(?![.\\d])`));
  if (tab === "Sweep") return lines.slice(1);
  if (tab === "Compare")
    return lines
      .filter((line) => / (optimal|feasible) /.test(line))
      .map((line) => {
        const cells = line.replace("examples/", "").split(" ");
        const lpBound = cells.findLast(
          (cell, at) => /^\d+$/.test(cells[at + 1]) && /^\d+\.\d\d$/.test(cells[at + 2]) && cell,
        );
        return new RegExp(
          `${cells.slice(0, cells[0] === "mip" ? 4 : 3).join(" ")} (\\d+ )?${cells[0] === "mip" ? lpBound : ""}`,
        );
      });
  return lines.flatMap((line) => {
    const [, goal, value] = /^Objective (\w+) = ([\d.]+),/.exec(line) ?? [];
    if (goal) return [`${value} ${goal.replaceAll("_", " ")}`];
    if (line.startsWith("Status"))
      return [line.includes("Status optimal") ? "Proved best" : "Keeps every rule"];
    return /^(Orders|Batches|Your file) /.test(line) ? [line] : [];
  });
}

async function take(user: User, step, index: number) {
  await user.tab("Lesson");
  await (await user.page.$$("#lesson .step"))[index].click();
  await user.finishSearch();
  equal(await user.textOf("#notice:not([hidden]), #results .error"), "", step.label);
  const shown = plain(await user.textOf(`#${step.tab.toLowerCase()}`));
  for (const wanted of findings(step))
    ok(
      typeof wanted === "string" ? shown.includes(wanted) : wanted.test(shown),
      `${step.label}: ${wanted} in ${shown}`,
    );
  if (step.options.drawsStudies)
    ok(await user.page.$eval(`#${step.tab.toLowerCase()} img`, (image) => image.decode().then(() => true)));
}

/** Selects the first match with the editor's own search, and types over it. */
async function retype(user: User, editor: string, old: string, text: string) {
  await user.page.focus(`#${editor} .cm-content`);
  await user.press("Control+Home", "Control+f");
  await user.type(old);
  await user.press("Enter", "Escape", "Backspace");
  await user.type(text);
}

async function again(user: User, label: string) {
  await user.tab("Lesson");
  await user.click(label);
  await user.finishSearch();
}

const OWN = "Solve oven with mine.mod";
const EXERCISES: Record<number, (user: User) => Promise<void>> = {
  async 3(user) {
    await again(user, "Solve due-dates");
    await user.tab("Model");
    await retype(user, "editor", "minimize late_orders", "minimize max_lateness");
    await user.solve();
    await user.sees("#summary", /3 late[\s\S]*\n1\s+max lateness/);
  },
  async 6(user) {
    await user.sees("#formulation code", "opens");
    ok((await user.page.$$("#formulation math")).length > 5);
    equal((await user.page.$$(".katex-error")).length, 0);
  },
  async 9(user) {
    await again(user, "Copy textbook to mine.mod");
    await user.sees("#lp-bound", /8$/);
    const area =
      "s.t. area{b in BATCHES}: length[b] >= sum{j in ORDERS} time[j] * size[j] / capacity * assign[j, b];";
    await retype(
      user,
      "algebra-editor",
      "# Add your own constraints here.",
      area.replace("capacity", "capacty"),
    );
    await user.sees("#algebra-editor .cm-lintRange-error", "capacty");
    await retype(user, "algebra-editor", "capacty", "capacity");
    await user.sees("#lp-bound", "11.307692");
    await retype(
      user,
      "algebra-editor",
      "solve;",
      "s.t. sorted{b in BATCHES: b > 1}: length[b-1] >= length[b];\nsolve;",
    );
    await again(user, "Compare textbook, mine.mod, stronger.mod on van-beats-pfes");
    const nodes = [
      ...plain(await user.textOf("#compare .output")).matchAll(/\.mod feasible 16 11.307692 (\d+)/g),
    ];
    ok(nodes.length === 2 && nodes[0][1] !== nodes[1][1]);
  },
  async 10(user) {
    await user.tab("Explain");
    await user.sees("#explain", /J2 .*recrc/);
  },
  async 11(user) {
    await user.tab("Model");
    await retype(user, "editor", "batches = 2", "batches <= 2");
    await again(user, "Sweep k=1..6 in trade-off");
    await user.sees("#sweep .output", /3\s+optimal\s+37[\s\S]*6\s+optimal\s+37/);
  },
  async 12(user) {
    await again(user, "Open mine.mod");
    await retype(user, "algebra-editor", "param release", "# param release");
    await retype(user, "algebra-editor", "s.t. waits", "# s.t. waits");
    await again(user, OWN);
    await user.sees("#faults", /release[\s\S]*is 17, but its schedule has makespan 23/);
  },
  async 13(user) {
    await user.tab("Algebra");
    await user.choose("File", "mine.mod");
    await retype(
      user,
      "algebra-editor",
      "solve;",
      "s.t. pairs{b in BATCHES}: sum{j in ORDERS} assign[j, b] <= 1;\nsolve;",
    );
    await user.solve("Solve with it");
    await user.sees("#faults", /above/);
  },
  async 14(user) {
    await again(user, "Open crane.mod");
    await retype(
      user,
      "algebra-editor",
      "s.t. crane",
      "s.t. near{side in {-1, 1}}: side * (done['A'] - done['F']) <= 3;\ns.t. crane",
    );
    await user.solve("Solve with it");
    const { orders } = JSON.parse(`${(await user.download("JSON")).bytes}`);
    const [a, f] = ["A", "F"].map((wanted) => orders.find(({ name }) => name === wanted).completion);
    ok(Math.abs(a - f) <= 3);
  },
};

for (const [index, { title, body, answer }] of LESSONS.entries())
  pageTest(
    title,
    async (user) => {
      await user.tab("Lesson");
      await user.choose("Lesson", title);
      await user.click("Answer");
      const steps = [...body, ...answer].filter((part) => typeof part !== "string");
      ok(steps.length > 0);
      for (const [at, step] of steps.entries()) await take(user, step, at);
      await EXERCISES[index + 1]?.(user);
    },
    [1, 9].includes(index + 1) ? BOTH : undefined,
  );
