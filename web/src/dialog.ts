// The one dialog, for questions and forms.
import { button, byId, type Child, el, row } from "./dom";

const dialog = (): HTMLDialogElement => byId("dialog");
let settle: (answer: string) => void = () => {};

export function closeDialog(answer = ""): void {
  dialog().close();
  settle(answer);
}

/** Returns the label of the button that was pressed, or nothing after Cancel. The first is the default. */
export function ask(title: string, body: Child[], labels: string[] = []): Promise<string> {
  closeDialog();
  const buttons = labels.map((label, index) => el("button", { className: index ? "" : "primary" }, label));
  const leave = button(labels.length > 0 ? "Cancel" : "Close", () => closeDialog());
  const onsubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    closeDialog(event.submitter?.textContent ?? "");
  };
  const heading = el("h2", { id: "dialog-title" }, title);
  const content = el("div", { className: "content" }, ...body);
  dialog().replaceChildren(el("form", { onsubmit }, heading, content, row(...buttons, leave)));
  dialog().oncancel = () => closeDialog();
  dialog().showModal();
  return new Promise((resolve) => {
    settle = resolve;
  });
}
