// The VS Code extension, which only starts `batchwright lsp`.
import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

export async function activate(context: ExtensionContext): Promise<void> {
  const command = workspace.getConfiguration("batchwright").get<string>("program") || "batchwright";
  const books = workspace.createFileSystemWatcher("**/*.{csv,tsv,txt,xlsx}");
  const client = new LanguageClient(
    "batchwright",
    "Batchwright",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "batchwright" }], synchronize: { fileEvents: books } },
  );
  context.subscriptions.push(books, client);
  await client.start();
}
