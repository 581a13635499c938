import { commands, Uri, ViewColumn, window, workspace } from "vscode";
import { LanguageClient, type LanguageClientOptions, type Middleware, RevealOutputChannelOn } from "vscode-languageclient/node";
import { findProgram, settings } from "./settings";

/** What the server's `compc.build` returns. An untitled source gets no file, and so no path. */
interface Built {
  path?: string;
  text: string;
}

const beside = { viewColumn: ViewColumn.Beside, preserveFocus: true };

/** Shows a built orchestrator beside its source. */
const middleware: Middleware = {
  async executeCommand(command, args, next) {
    const result: unknown = await next(command, args);
    const built = command === "compc.build" ? (result as Built | null | undefined) : undefined;
    if (built && !built.path) {
      await window.showTextDocument(await workspace.openTextDocument({ language: "json", content: built.text }), beside);
    }
    return result;
  },
  window: {
    // The server asks for this when it has written a file.
    async showDocument({ uri }) {
      await window.showTextDocument(Uri.parse(uri), beside);
      return { success: true };
    },
  },
};

/** Runs `compc lsp`, from the first time that it is needed. */
export class Server {
  private readonly log = window.createOutputChannel("compc", { log: true });
  private client: LanguageClient | undefined;
  private needed = false;
  /** Starts and stops run in turn, so that there are never two servers. */
  private queue = Promise.resolve();

  ensureStarted(): void {
    if (!this.needed) {
      void this.restart();
    }
  }

  restart(): Promise<void> {
    this.needed = true;
    return this.enqueue(async () => {
      await this.stop();
      await this.start();
    });
  }

  programChanged(): void {
    if (this.needed) {
      void this.restart();
    }
  }

  async close(): Promise<void> {
    await this.enqueue(() => this.stop());
    this.log.dispose();
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(step).catch((error: unknown) => {
      this.log.error(String(error));
    });
    return this.queue;
  }

  private async start(): Promise<void> {
    const found = findProgram();
    if ("problem" in found) {
      this.log.error(found.problem);
      void reportMissing(found.problem);
      return;
    }
    this.log.info(`Starting ${found.program}`);
    const options: LanguageClientOptions = {
      documentSelector: ["file", "untitled"].map((scheme) => ({ language: "comp", scheme })),
      // The server registers for later changes itself.
      initializationOptions: settings,
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware,
    };
    this.client = new LanguageClient("compc", "compc", { command: found.program, args: ["lsp"] }, options);
    await this.client.start();
  }

  private async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that is stuck or dead is the usual reason to restart, and must not prevent it.
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(String(error));
    });
  }
}

async function reportMissing(problem: string): Promise<void> {
  const [configure, retry] = ["Open Settings", "Try Again"];
  // A notification turns [text](target) into a link, and the problem quotes a setting.
  const choice = await window.showErrorMessage(problem.replaceAll("](", "] ("), configure, retry);
  if (choice === configure) {
    await commands.executeCommand("workbench.action.openSettings", "compc.path");
  } else if (choice === retry) {
    await commands.executeCommand("compc.restart");
  }
}
