// Writes the page as one file: build.ts WASM_FOLDER OUTPUT
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { type BuildOptions, buildSync } from "esbuild";
import { lessonsOf } from "./course";

const [wasmFolder = "", output = ""] = process.argv.slice(2);
const ROOT = "..";
const MANUAL = ["language.md", "past.md", "formulations.md"];

const text = (...path: string[]): string => readFileSync(join(...path), "utf8");
const packed = (path: string): string => gzipSync(readFileSync(path), { level: 9 }).toString("base64");

function bundled(entry: string, more: BuildOptions = {}): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    ...more,
  });
  return outputFiles?.[0]?.text ?? "";
}

function examples(folder: string, group: string): typeof BUNDLE.examples {
  const names = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".bsm"))
    .sort()
    .map((name) => {
      const path = `${folder}/${name}`;
      const model = text(ROOT, path);
      const books = [...model.matchAll(/from "([^"]+\.(?:csv|xlsx))"/g)].map(([, book = ""]) => book);
      const files = Object.fromEntries(books.map((book) => [book, packed(join(ROOT, dirname(path), book))]));
      return { group, title: name.replace(/\.bsm$/, ""), path, model, files };
    });
}

function chapters(file: string): typeof BUNDLE.manual {
  const page = text(ROOT, "docs", file).replace(/^```console\n[\s\S]*?^```\n/gm, "");
  const [, name = ""] = /^# (.*)/.exec(page) ?? [];
  return page
    .split(/^##? (?=[A-Z`].*\n\n)/m)
    .slice(1)
    .map((part, index) => {
      const [title = "", ...lines] = part.split("\n");
      return { title: index > 0 ? `${name}: ${title}` : name, text: lines.join("\n") };
    });
}

function licences(): string {
  const sources = join(wasmFolder, "sources");
  const libraries = readdirSync(sources).map((name) => [name, join(sources, name, "debian/copyright")]);
  const lock: Record<string, { dev?: boolean }> = JSON.parse(text("package-lock.json")).packages;
  const packages = Object.keys(lock)
    .filter((folder) => folder && !lock[folder]?.dev)
    .map((folder) => [
      basename(folder),
      join(folder, readdirSync(folder).find((name) => /^licen/i.test(name)) ?? "-"),
    ]);
  const shared = ["LGPL-2.1", "Apache-2.0"].map((name) => [name, `/usr/share/common-licenses/${name}`]);
  const runtime = ["Emscripten", "/usr/share/doc/emscripten/copyright"];
  return [["Batchwright", join(ROOT, "LICENSE")], ...libraries, runtime, ...packages, ...shared]
    .filter(([, path = ""]) => existsSync(path))
    .map(([name, path = ""]) => `==== ${name}\n\n${text(path)}`)
    .join("\n");
}

const course = text(ROOT, "docs/course.md");
const pictures = [...course.matchAll(/\((pictures\/.*?)\)/g)].map(([, path = ""]) => [
  path,
  `data:image/svg+xml;base64,${readFileSync(join(ROOT, "docs", path)).toString("base64")}`,
]);
const bundle: typeof BUNDLE = {
  worker: `${text(wasmFolder, "engine.js")}\n${bundled("src/engine/worker.ts")}`,
  wasm: packed(join(wasmFolder, "engine.wasm")),
  examples: [...examples("examples", "Examples"), ...examples("models", "The papers")],
  lessons: lessonsOf(course),
  manual: MANUAL.flatMap(chapters),
  pictures: Object.fromEntries(pictures),
  licences: licences(),
};
const script = `const BUNDLE=${JSON.stringify(bundle).replaceAll("<", "\\u003c")};${bundled("src/main.ts")}`;
const parts: Record<string, string> = {
  HASH: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  STYLE: bundled("src/page.css", { loader: { ".woff2": "dataurl", ".woff": "empty", ".ttf": "empty" } }),
  SCRIPT: script,
};
writeFileSync(
  `${output}.new`,
  text("src/page.html").replace(/%([A-Z]+)%/g, (_, name: string) => parts[name] ?? ""),
);
renameSync(`${output}.new`, output);
