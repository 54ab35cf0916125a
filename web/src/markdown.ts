// Markdown with TeX, as elements. Markup in the text stays text.
import katex from "katex";
import { Marked, type MarkedToken, type Token, type TokenizerExtension, type Tokens } from "marked";
import { type Child, el } from "./dom";

const math = (name: string, level: "block" | "inline", pattern: RegExp): TokenizerExtension => ({
  name,
  level,
  start: (source) => (level === "inline" ? source.match(/(?<!\\)\$/)?.index : undefined),
  tokenizer(source) {
    const match = pattern.exec(source);
    return match ? { type: name, raw: match[0], text: match[1] } : undefined;
  },
});

const reader = new Marked({
  extensions: [
    math("formula", "block", /^\$\$\n([\s\S]*?)\n\$\$/),
    math("symbol", "inline", /^\$([^$\n]+)\$/),
  ],
});

function typeset(tex: string, displayMode: boolean): HTMLElement {
  const element = el(displayMode ? "div" : "span", { className: "math" });
  // KaTeX writes faulty MathML for an operator that stands alone in a subscript.
  const sound = tex.replaceAll("_{\\max}", "_{\\mathrm{max}}");
  katex.render(sound.replace(/\\tag\{\d+\}/, ""), element, {
    displayMode,
    throwOnError: false,
  });
  return element;
}

const all = (tokens: Token[] = []): Child[] => tokens.map(render);

function table({ header, rows }: Tokens.Table): HTMLElement {
  const line = (tag: "th" | "td", cells: Tokens.TableCell[]): HTMLElement =>
    el("tr", {}, ...cells.map((cell) => el(tag, {}, ...all(cell.tokens))));
  return el(
    "table",
    {},
    header.some((cell) => cell.text) && line("th", header),
    ...rows.map((row) => line("td", row)),
  );
}

function render(any: Token): Child {
  if (any.type === "formula" || any.type === "symbol") return typeset(any.text, any.type === "formula");
  const token = any as MarkedToken;
  switch (token.type) {
    case "heading":
      return el(token.depth === 1 ? "h2" : "h3", {}, ...all(token.tokens));
    case "paragraph":
      return el("p", {}, ...all(token.tokens));
    case "strong":
    case "em":
      return el(token.type, {}, ...all(token.tokens));
    case "code":
      return el("pre", {}, token.text);
    case "codespan":
      return el("code", {}, token.text);
    case "table":
      return table(token);
    case "list":
      return el("ul", {}, ...token.items.map((item) => el("li", {}, ...all(item.tokens))));
    case "image":
      return el("img", { src: BUNDLE.pictures[token.href] ?? "", alt: token.text });
    default:
      if ("tokens" in token && token.tokens) return el("span", {}, ...all(token.tokens));
      return "text" in token ? token.text : null;
  }
}

export const markdown = (text: string): Child[] => all(reader.lexer(text));
