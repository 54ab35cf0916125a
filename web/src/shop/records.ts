// Shops as text, for files and links. What is read may come from anyone.
import { fromBase64, pack, toBase64, unpack } from "../bytes";
import { decode, encode } from "../engine/protocol";
import { BLANK_ANSWERS } from "../intake/answers";
import { BLANK_SHOP, givenPlan, type Shop } from "./shop";

export const SHOP_EXTENSION = ".bwshop";
const FORMAT = 1;
const LONGEST_LINK = 1e6;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const textOf = (value: unknown): string => (typeof value === "string" ? value : "");

/** Takes what has the pattern's shape, and the pattern's values for the rest. A list's items are like its first. */
function shapedLike<Value>(pattern: Value, given: unknown): Value {
  if (Array.isArray(pattern))
    return (
      Array.isArray(given) ? given.map((item) => shapedLike(pattern[0] ?? "", item)) : pattern
    ) as Value;
  if (!isRecord(pattern)) return typeof given === typeof pattern ? (given as Value) : pattern;
  const own = isRecord(given) ? given : {};
  const fields = Object.entries(pattern).map(([key, value]) => [key, shapedLike(value, own[key])]);
  return Object.fromEntries(fields);
}

function recordOf({ name, model, files, algebra, now, options, plan, answers }: Shop): object {
  const texts = Object.entries(files).map(([file, bytes]) => [file, toBase64(bytes)]);
  return {
    name,
    model,
    files: texts,
    algebra,
    now,
    options,
    answers,
    plan: plan?.source,
    before: plan?.before,
  };
}

function shopOf(record: unknown): Shop {
  if (!isRecord(record) || typeof record.model !== "string" || !Array.isArray(record.files))
    throw new Error("it holds no model");
  const files = record.files.map(([name, text]) => [textOf(name), fromBase64(text)]);
  const algebra = Object.entries(isRecord(record.algebra) ? record.algebra : {});
  const source = textOf(record.plan);
  return {
    ...BLANK_SHOP,
    name: textOf(record.name),
    model: record.model,
    files: Object.fromEntries(files),
    algebra: Object.fromEntries(
      algebra.map(([name, file]) => [name, shapedLike({ text: "", isAdded: false }, file)]),
    ),
    now: textOf(record.now),
    options: shapedLike(BLANK_SHOP.options, record.options),
    plan: source ? { ...givenPlan(source), before: textOf(record.before) || null } : null,
    answers: record.answers ? shapedLike(BLANK_ANSWERS, record.answers) : null,
  };
}

export const fileOf = (shops: Shop[]): Uint8Array =>
  encode(JSON.stringify({ format: FORMAT, shops: shops.map(recordOf) }));

export function shopsInFile(bytes: Uint8Array): Shop[] {
  const { format, shops } = JSON.parse(decode(bytes));
  if (format !== FORMAT) throw new Error("it is of a later release");
  return shops.map(shopOf);
}

/** A fragment is never sent to a server. Null if the shop is too large for one. */
export async function fragmentOf(shop: Shop): Promise<string | null> {
  const packed = await pack(encode(JSON.stringify(recordOf(shop))));
  return packed.length > LONGEST_LINK ? null : packed;
}

/** Mail and chat programs may have percent-encoded it. */
export async function shopInLink(link: string): Promise<Shop> {
  const fragment = decodeURIComponent(link.slice(link.lastIndexOf("#") + 1));
  return shopOf(JSON.parse(decode(await unpack(fragment))));
}
