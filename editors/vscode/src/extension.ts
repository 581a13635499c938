import { commands, type ExtensionContext, languages, type TextDocument, workspace } from "vscode";
import { detectLanguage } from "./detect";
import { Previews } from "./preview";
import { Server } from "./server";

let running: Server | undefined;

export function activate(context: ExtensionContext): void {
  const server = (running = new Server());
  const previews = new Previews();
  const sources = workspace.createFileSystemWatcher("**/*.{comp,csv,tsv}");
  const refreshPreviews = (): void => {
    previews.refreshAll();
  };

  // A change of language opens the document again. Only the first opening is judged by content, so
  // that a language picked by hand stays.
  const judged = new WeakSet<TextDocument>();
  const opened = async (document: TextDocument): Promise<void> => {
    if (!judged.has(document)) {
      judged.add(document);
      await correctLanguage(document);
    }
    if (document.languageId === "comp") {
      server.ensureStarted();
    }
  };

  context.subscriptions.push(
    previews,
    commands.registerCommand("compc.restart", () => server.restart()),
    commands.registerCommand("compc.preview", (target: unknown) => previews.show(target)),
    workspace.onDidOpenTextDocument(opened),
    workspace.onDidCloseTextDocument((document) => {
      previews.closed(document);
    }),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) {
        previews.edited(document);
      }
    }),
    // Any previewed file may import or read the one that changed. The watcher sees what a
    // spreadsheet program saves, but only within the workspace.
    sources,
    sources.onDidChange(refreshPreviews),
    sources.onDidCreate(refreshPreviews),
    sources.onDidDelete(refreshPreviews),
    workspace.onDidSaveTextDocument((document) => {
      if (document.languageId === "comp" || /\.[ct]sv$/i.test(document.fileName)) {
        refreshPreviews();
      }
    }),
    workspace.onDidChangeConfiguration((change) => {
      if (!change.affectsConfiguration("compc")) {
        return;
      }
      // Trusting a workspace that sets the path comes here too.
      if (change.affectsConfiguration("compc.path")) {
        server.programChanged();
      }
      previews.refreshAll();
    }),
  );
  for (const document of workspace.textDocuments) {
    void opened(document);
  }
}

export async function deactivate(): Promise<void> {
  await running?.close();
}

/** Moves a .comp file between our language and GLSL, unless the user's associations choose. */
async function correctLanguage(document: TextDocument): Promise<void> {
  const rivals = ["comp", "glsl"];
  const associations = workspace.getConfiguration("files").get<Record<string, string>>("associations", {});
  const chosen = Object.keys(associations).some((pattern) => pattern.endsWith(".comp"));
  if (chosen || !document.fileName.endsWith(".comp") || !rivals.includes(document.languageId)) {
    return;
  }
  const language = detectLanguage(document.getText());
  if (language && language !== document.languageId && (await languages.getLanguages()).includes(language)) {
    await languages.setTextDocumentLanguage(document, language);
  }
}
