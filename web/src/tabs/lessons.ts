// The tab Lesson: the course, with a button for each of its commands.
import { act } from "../actions";
import { button, byId, type Child, el, fill, fillChoices, folded } from "../dom";
import { copyFormulation, showAlgebraFile } from "../editing/algebra-pane";
import { markdown } from "../markdown";
import { solve, stopSearch } from "../plan/solving";
import { openExample } from "../shop/keeping";
import { BLANK_SHOP } from "../shop/shop";
import { snapshot } from "../shop/snapshot";
import { change, work } from "../shop/store";
import { comparison, sweep } from "./studies";
import { showTab } from "./tabs";

const LESSON_KEY = "open lesson";

/** A model or a file that the student has edited stays as it is. */
async function prepare({ label, example, algebra, options }: LessonStep): Promise<void> {
  stopSearch();
  if (work.shop.origin !== example) await openExample(example);
  const { shop } = work;
  change(label, { algebra: { ...algebra, ...shop.algebra }, options: { ...BLANK_SHOP.options, ...options } });
  await snapshot();
}

async function take(step: LessonStep, follow: (order: string) => void): Promise<void> {
  await prepare(step);
  const { action, argument } = step;
  if (action === "edit") return showAlgebraFile(argument);
  if (action === "copy")
    return Object.hasOwn(work.shop.algebra, argument) ? showAlgebraFile(argument) : copyFormulation(argument);
  showTab(step.tab);
  if (action === "solve") await solve();
  if (action === "follow") follow(argument);
  if (action === "run") (step.tab === "Sweep" ? sweep : comparison).run();
}

export function startLessons(follow: (order: string) => void): void {
  const render = (part: LessonPart): Child => {
    if (typeof part === "string") return el("div", {}, ...markdown(part));
    const run = button(part.label, () => act(() => take(part, follow)), { className: "step" });
    return el(
      "div",
      {},
      run,
      part.expected && folded("What you should find", false, el("pre", { tabIndex: 0 }, part.expected)),
    );
  };
  const menu = byId<HTMLSelectElement>("lessons");
  const show = (): void => {
    const { body = [], answer = [] } = BUNDLE.lessons[menu.selectedIndex] ?? {};
    fill(
      byId("lesson-text"),
      ...body.map(render),
      answer.length > 0 && folded("Answer", false, ...answer.map(render)),
    );
    byId("lesson").scrollTop = 0;
    history.replaceState({ [LESSON_KEY]: menu.value }, "");
  };
  const titles = BUNDLE.lessons.map(({ title }) => title);
  fillChoices(menu, titles, history.state?.[LESSON_KEY] ?? titles[0]);
  menu.onchange = show;
  show();
}
