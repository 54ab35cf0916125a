// What build.ts puts into the page.

/** One of the course's commands, as the page carries it out. */
interface LessonStep {
  label: string;
  example: string;
  algebra: Record<string, import("./shop/shop").AlgebraFile>;
  options: Partial<import("./shop/shop").Options>;
  tab: import("./tabs/tabs").TabName;
  /** Besides showing the tab. `argument` is the file to edit or to write, or the order to follow. */
  action: "look" | "solve" | "run" | "follow" | "edit" | "copy";
  argument: string;
  /** What the command prints. */
  expected: string;
}

/** Text is Markdown. */
type LessonPart = string | LessonStep;

declare const BUNDLE: {
  worker: string;
  /** Compressed with gzip, in base 64, as are the examples' files. */
  wasm: string;
  examples: { group: string; title: string; path: string; model: string; files: Record<string, string> }[];
  lessons: { title: string; body: LessonPart[]; answer: LessonPart[] }[];
  manual: { title: string; text: string }[];
  pictures: Record<string, string>;
  licences: string;
};
