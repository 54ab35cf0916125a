// Puts a shop into the engine's terms.
import { encode, type Files, type Option, type Request } from "../engine/protocol";
import type { Shop } from "./shop";

// No file that a user can drop has these names.
export const PLAN_FILE = "the plan";
const EARLIER_FILE = "the earlier plan";

export const fileStem = (shop: Shop): string => shop.name.replace(/[\\/:*?"<>|]/g, "-").trim() || "shop";
export const modelFile = (shop: Shop): string => `${fileStem(shop)}.bsm`;

/** Leaves out those that are empty. */
export const optionsOf = (values: Record<string, string>): Option[] =>
  Object.entries(values).filter(([, value]) => value);

type More = Partial<Omit<Request, "command">>;

export function ofModel(shop: Shop, command: string, more: More = {}): Request {
  const algebra = Object.entries(shop.algebra).map(([name, { text }]) => [name, encode(text)]);
  const files: Files = {
    ...shop.files,
    ...Object.fromEntries(algebra),
    [modelFile(shop)]: encode(shop.model),
  };
  return {
    ...more,
    command,
    files: { ...files, ...more.files },
    options: [...optionsOf({ model: modelFile(shop), now: shop.now }), ...(more.options ?? [])],
  };
}

export function ofPlan(shop: Shop, command: string, more: More = {}): Request {
  const files = { [PLAN_FILE]: encode(shop.plan?.source ?? ""), ...more.files };
  return ofModel(shop, command, {
    ...more,
    files,
    options: [["plan", PLAN_FILE], ["breakdowns", ""], ...(more.options ?? [])],
  });
}

/** The plan as it stands, with what has changed since the one before. */
export function showing(shop: Shop, format: string, more: Option[] = []): Request {
  const before = shop.plan?.before;
  const files: Files = before ? { [EARLIER_FILE]: encode(before) } : {};
  const options = [...optionsOf({ earlier: before ? EARLIER_FILE : "" }), ...more];
  return ofPlan(shop, "show", { format, files, options });
}

export const formulationOptions = ({ options }: Shop): Option[] =>
  optionsOf({ formulation: options.formulation, add: options.added, horizon: options.horizon });

/** A formulation may be chosen just to be read, so only the method `mip` takes it. */
export const methodOptions = (shop: Shop): Option[] => [
  ...optionsOf({ method: shop.options.method, "time-limit": shop.options.seconds }),
  ...(shop.options.method === "mip" ? formulationOptions(shop) : []),
];
