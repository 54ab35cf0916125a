// What build.ts puts into the page.
declare const BUNDLE: {
  worker: string;
  /** Compressed with gzip, in base 64, as are the examples' files. */
  wasm: string;
  examples: { group: string; title: string; path: string; model: string; files: Record<string, string> }[];
  lessons: { title: string; text: string }[];
  pictures: Record<string, string>;
  licences: string;
};
