import { homedir } from "node:os";
import { basename, dirname } from "node:path";
import { type Disposable, type TextDocument, Uri, ViewColumn, type WebviewPanel, window, workspace } from "vscode";
import { exportPage, textPage } from "./page";
import { findProgram, settings } from "./settings";

/** The pause in typing, in milliseconds, after which a preview is made again. */
const pause = 500;

/** The open previews, at most one for each source. */
export class Previews implements Disposable {
  private readonly open = new Map<TextDocument, Preview>();

  /** Previews the given file, or else the active editor's. */
  async show(target: unknown): Promise<void> {
    const document = target instanceof Uri ? await workspace.openTextDocument(target) : window.activeTextEditor?.document;
    if (document?.languageId !== "comp") {
      void window.showInformationMessage("Open a .comp file to preview it.");
      return;
    }
    const existing = this.open.get(document);
    if (existing) {
      existing.panel.reveal(undefined, true);
      existing.refresh();
      return;
    }
    const preview = new Preview(document);
    this.open.set(document, preview);
    preview.panel.onDidDispose(() => this.open.delete(document));
  }

  edited(document: TextDocument): void {
    this.open.get(document)?.refresh(pause);
  }

  closed(document: TextDocument): void {
    this.open.get(document)?.panel.dispose();
  }

  refreshAll(): void {
    for (const preview of this.open.values()) {
      preview.refresh();
    }
  }

  dispose(): void {
    for (const preview of this.open.values()) {
      preview.panel.dispose();
    }
  }
}

class Preview {
  readonly panel: WebviewPanel;
  private readonly title: string;
  private timer: NodeJS.Timeout | undefined;
  private run: AbortController | undefined;

  constructor(private readonly document: TextDocument) {
    this.title = `Preview ${basename(document.fileName)}`;
    this.panel = window.createWebviewPanel(
      "compc.preview",
      this.title,
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      // Keeping the context keeps the reader's place in the orchestrator while the tab is hidden.
      { enableScripts: true, enableFindWidget: true, localResourceRoots: [], retainContextWhenHidden: true },
    );
    this.panel.webview.html = textPage("Solving…");
    this.panel.onDidDispose(() => {
      this.cancel();
    });
    this.refresh();
  }

  /** Drops the work under way, and marks the page as out of date until the next one is there. */
  refresh(delay = 0): void {
    this.cancel();
    this.panel.title = `${this.title} (updating)`;
    const run = (this.run = new AbortController());
    this.timer = setTimeout(() => void this.render(run.signal), delay);
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.run?.abort();
  }

  private async render(signal: AbortSignal): Promise<void> {
    const page = await this.page(signal).catch((error: unknown) => textPage(String(error)));
    if (page !== undefined && !signal.aborted) {
      this.panel.webview.html = page;
      this.panel.title = this.title;
    }
  }

  private async page(signal: AbortSignal): Promise<string | undefined> {
    const found = findProgram();
    if ("problem" in found) {
      return textPage(found.problem);
    }
    const { document } = this;
    const name = document.uri.scheme === "file" ? basename(document.uri.fsPath) : undefined;
    return exportPage({ ...found, ...settings(), text: document.getText(), folder: folderOf(document), name }, signal);
  }
}

function folderOf({ uri }: TextDocument): string {
  if (uri.scheme === "file") {
    return dirname(uri.fsPath);
  }
  return workspace.workspaceFolders?.find((folder) => folder.uri.scheme === "file")?.uri.fsPath ?? homedir();
}
