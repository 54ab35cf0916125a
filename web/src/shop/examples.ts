// The examples that the page carries.
import { unpack } from "../bytes";
import type { Files } from "../engine/protocol";
import { BLANK_SHOP, type Shop } from "./shop";

export const FIRST_EXAMPLE = "examples/first.bsm";

const exampleAt = (path: string): (typeof BUNDLE.examples)[number] | undefined =>
  BUNDLE.examples.find((example) => example.path === path);

export async function exampleShop(path: string): Promise<Shop> {
  const { title = "", model = "", files: packed = {} } = exampleAt(path) ?? {};
  const files: Files = {};
  for (const [name, text] of Object.entries(packed)) files[name] = await unpack(text);
  return { ...BLANK_SHOP, name: title.replaceAll("/", "-"), origin: path, model, files };
}

function hasSameFiles(a: Files, b: Files): boolean {
  const isInB = ([name, bytes]: [string, Uint8Array]): boolean =>
    Object.hasOwn(b, name) && indexedDB.cmp(bytes, b[name]) === 0;
  return Object.keys(a).length === Object.keys(b).length && Object.entries(a).every(isInB);
}

/** With another name, model or order book, an example has become the user's own shop. */
export async function isStillExample(shop: Shop): Promise<boolean> {
  if (exampleAt(shop.origin)?.model !== shop.model) return false;
  const { name, files } = await exampleShop(shop.origin);
  return name === shop.name && hasSameFiles(files, shop.files);
}
