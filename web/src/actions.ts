// Runs the user's actions one after another, and says whether the page is still working.
import { tell } from "./dom";

let pending = 0;
let queue: Promise<unknown> = Promise.resolve();

export async function track<Result>(task: Promise<Result>): Promise<Result> {
  pending++;
  document.body.setAttribute("aria-busy", "true");
  try {
    return await task;
  } finally {
    document.body.setAttribute("aria-busy", `${--pending > 0}`);
  }
}

/** An action waits for the engine, and the next one must see what it has done. */
export function act(action: () => unknown): void {
  queue = track(
    queue.then(action).catch((error) => {
      tell(`That could not be done: ${error}`, true);
      reportError(error);
    }),
  );
}
