// Starts VS Code with the packaged extension, and works it as a user does.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium, type FrameLocator, type Locator, type Page } from "playwright-core";

const userSettings = {
  "chat.disableAIFeatures": true,
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "remote.autoForwardPorts": false,
  "security.workspace.trust.banner": "never",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

function fromEnvironment(name: string): string {
  const value = process.env[name];
  assert.ok(value, `${name} is not set: start this through test/e2e/run`);
  return value;
}

export function write(file: string, text: string, mode = 0o644): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode });
}

/** Registers something to undo when the test ends. */
type Defer = (undo: () => Promise<unknown>) => void;

/** Starts code-server with all its state under `home`, and returns its address. */
async function serve(home: string, password: string, defer: Defer): Promise<string> {
  const node = fromEnvironment("CODE_SERVER_NODE");
  const args = [fromEnvironment("CODE_SERVER"), "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const env = { PATH: process.env.PATH, HOME: home, PASSWORD: password, EXTENSIONS_GALLERY: "{}" };
  write(join(home, ".local/share/code-server/User/settings.json"), JSON.stringify(userSettings));
  // Extensions get the PATH of a login shell.
  write(join(home, ".profile"), `export PATH='${fromEnvironment("PATH")}'\n`);
  execFileSync(node, [...args, "--install-extension", resolve("compc.vsix")], { env });

  const server = spawn(node, [...args, "--bind-addr", "127.0.0.1:0"], { env, stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(server, "exit");
  defer(() => {
    server.kill();
    return exited;
  });
  return new Promise((listening, failed) => {
    createInterface(server.stdout).on("line", (line) => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (address) {
        listening(address);
      }
    });
    server.on("exit", (status) => {
      failed(new Error(`code-server ended with status ${String(status)}`));
    });
  });
}

export class Workbench {
  private constructor(readonly page: Page) {}

  static async start(home: string, folder: string, defer: Defer): Promise<Workbench> {
    const password = randomUUID();
    const address = await serve(home, password, defer);
    const browser = await chromium.launch({
      executablePath: fromEnvironment("CHROMIUM"),
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    defer(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1000, height: 740 }, deviceScaleFactor: 1.5, colorScheme: "dark" });
    page.setDefaultTimeout(90_000);
    await page.request.post(`${address}/login`, { form: { password } });
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
    await page.locator(".explorer-item").first().waitFor();
    return new Workbench(page);
  }

  /** Picks the entry with the given text from the quick-open box. */
  private async pick(query: string, entry: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.answer(query, entry);
  }

  private async answer(query: string, entry: string): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(query);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: entry }).first().click();
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async open(name: string): Promise<void> {
    await this.pick(name, name);
    await this.page.locator(".tab.active", { hasText: name }).first().waitFor();
  }

  async setLanguage(name: string): Promise<void> {
    await this.command("Change Language Mode");
    await this.page.getByPlaceholder("Select Language Mode").waitFor();
    await this.answer(name, `(${name.toLowerCase()})`);
  }

  /** Types over `length` characters, from the given place on. */
  async retype(line: number, column: number, length: number, text: string): Promise<void> {
    await this.pick(`:${line}:${column}`, `${line}`);
    for (let i = 0; i < length; i++) {
      await this.page.keyboard.press("Delete");
    }
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press("Escape");
  }

  /** Finds a line as it is drawn, hints included. */
  line(text: string | RegExp): Locator {
    return this.page.locator(".view-line", { hasText: text }).first();
  }

  notification(text: string): Locator {
    return this.page.locator(".notification-list-item", { hasText: text }).first();
  }

  preview(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: `out/screenshots/${name}.png` });
  }
}
