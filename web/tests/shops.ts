// Models and steps that several tests share.
import { readFileSync } from "node:fs";
import type { User } from "./browser";

export const TWO_ORDERS = `machine oven { units 2; capacity kg 10; duration 4 }
orders { name kg release due; A 6 0 4; "<img src=x>" 7 4 8 }
minimize total_tardiness
`;

export const FOUR_LOADS = `clock "2099-03-02 06:00" in minutes
machine oven { capacity kg 10; duration 60 }
orders from "book.csv"
minimize total_tardiness then changes
`;

export const FOUR_ORDERS = `name,Customer,kg,due
A,Acme,6,2099-03-02 07:00
B,Bolt,6,2099-03-02 08:00
C,Cogs,6,2099-03-02 09:00
D,Dyne,6,2099-03-02 10:00
`;

export const sample = (name: string): Buffer => readFileSync(`tests/files/${name}`);

export async function solveModel(user: User, model: string, book?: string) {
  await user.give("m.bsm", model);
  if (book) await user.give("book.csv", book);
  await user.solve();
}

export async function savedShop(user: User) {
  return JSON.parse(`${(await user.download("All of it, as one file")).bytes}`).shops[0];
}

/** Each batch as `orders start-end state`. */
export async function loads(user: User): Promise<string[]> {
  const { batches } = JSON.parse(`${(await user.download("JSON")).bytes}`);
  return batches.map(({ orders, start, end, state = "" }) =>
    `${orders.map(({ name }) => name)} ${start}-${end} ${state}`.trim(),
  );
}
