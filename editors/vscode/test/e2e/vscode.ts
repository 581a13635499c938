import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch } from "../scratch";
import { Workbench, write } from "./workbench";

const machines = `template machine(job: action, risk: number, price: number) {
  initial final state idle { job -> idle: 1 - risk | broken: risk cost price }
  state broken { repair -> idle cost 20 }
}
`;

const plant = `import "machines.comp"

service lathe = machine(turn, 5%, 2)
service press = machine(stamp, 10%, 1.5)

// One firing in ten cracks the kiln for good.
service kiln {
  initial final state cold { fire -> cold: 90% | cracked: 10% cost 4 }
  state cracked
}

task bracket {
  ignore repair
  require F(turn & X stamp)
}

task enamelled_bracket {
  ignore repair
  require F(turn & X stamp)
  require response(stamp, fire)
}
`;

const routing = "Machine;Job;Price;Minutes;Risk\nsaw;cut;2;5;5 %\nlaser;cut;3,5;1;1 %\nlaser;weld;6;2;2 %\ntorch;weld;4;9;10 %\n";

const shop = `table routing = "routing.csv"

service m[name in routing.machine] {
  var wear: 0..2 = 0
  initial final state idle {
    for r in routing where r.machine == name {
      r.job when wear < 2 -> idle(wear = wear + 1): 1 - r.risk | broken: r.risk
        cost r.price, time r.minutes
    }
    maintain when wear > 0 -> idle(wear = 0) cost 4, time 10
  }
  state broken { repair -> idle(wear = 0) cost 20, time 60 }
}

task order {
  require cycle(cut, weld) & exactly(3, weld)
  ensure G(m is broken -> X repair)
  minimize cost, time
}

task rush {
  require cycle(cut, weld) & exactly(3, weld)
  limit time <= 30
}
`;

/** Matches a line that shows a task's result. The editor draws spaces as no-break spaces. */
function hint(task: string, result: string): RegExp {
  return new RegExp(`task ${task}.*${result.replaceAll(".", "\\.")}(?!\\d)`.replaceAll(" ", "\\s"));
}

test("the packaged extension in VS Code", { timeout: 600_000 }, async (t) => {
  const undo: (() => Promise<unknown>)[] = [];
  t.after(async () => {
    for (const step of undo.reverse()) {
      await step();
    }
  });
  const root = scratch(t);
  // The sources are not at the top of the workspace, so that imports test the working folder.
  const [folder, sources] = [join(root, "factory"), join(root, "factory/specs")];
  const [wrapper, marker] = [join(folder, "wrapper"), join(root, "wrapper-ran")];
  const configure = (settings: object): void => {
    write(join(folder, ".vscode/settings.json"), JSON.stringify(settings));
  };
  write(join(sources, "machines.comp"), machines);
  write(join(sources, "plant.comp"), plant);
  write(join(sources, "shop.comp"), shop);
  write(join(sources, "routing.csv"), routing);
  write(wrapper, `#!/bin/sh\ntouch '${marker}'\nexec compc "$@"\n`, 0o755);
  configure({ "compc.path": wrapper });

  const code = await Workbench.start(join(root, "home"), folder, (step) => undo.push(step));
  const { page } = code;
  // Each step starts where the one before ended, so a failure skips the rest.
  let failed = false;
  const step = (name: string, body: () => Promise<void>): Promise<void> =>
    t.test(name, { skip: failed }, () =>
      body().catch(async (error: unknown) => {
        failed = true;
        await code.screenshot("failure");
        throw error;
      }),
    );

  await step("shows hints, and takes no program from an untrusted workspace", async () => {
    await code.open("plant.comp");
    await code.line(hint("bracket", "realizable · P = 1 · cost 6.5")).waitFor();
    assert.ok(!existsSync(marker));
  });

  await step("takes the workspace's program once it is trusted", async () => {
    await code.command("Workspaces: Manage Workspace Trust");
    await page.getByRole("button", { name: /^Trust\b/ }).first().click();
    await page.getByText("You trust this folder").waitFor();
    await page.keyboard.press("Escape");
    await code.open("plant.comp");
    for (let tries = 0; !existsSync(marker); tries++) {
      assert.ok(tries < 600, "the workspace's program was not run");
      await page.waitForTimeout(100);
    }
    await code.line(hint("bracket", "cost 6.5")).waitFor();
  });

  await step("an unsaved edit of a cost changes the hint", async () => {
    await code.command("View: Toggle Primary Side Bar Visibility");
    await code.retype(3, 35, 1, "3");
    await code.line(hint("bracket", "realizable · P = 1 · cost 7.5")).waitFor();
    await code.line(hint("enamelled_bracket", "possible · P = 0.9 · cost 11.5")).waitFor();
    await page.locator(".codelens-decoration a").nth(1).waitFor();
    assert.equal(readFileSync(join(sources, "plant.comp"), "utf8"), plant);
    await page.setViewportSize({ width: 1400, height: 900 });
  });

  await step("shows every objective of a plant that is read from a table", async () => {
    await code.open("shop.comp");
    await code.line(hint("order", "realizable · P = 1 · cost")).filter({ hasText: /time\s/ }).waitFor();
    await code.line(hint("rush", "possible")).waitFor();
    await page.locator(".codelens-decoration a").nth(1).waitFor();
    await page.setViewportSize({ width: 900, height: 640 });
    await page.waitForTimeout(1000);
    await code.screenshot("vscode");
    await page.setViewportSize({ width: 1400, height: 900 });
  });

  await step("a task's hover sums its plan up, and a dot offers columns", async () => {
    await code.retype(15, 7, 0, "");
    await code.command("Show or Focus Hover");
    await page.locator(".monaco-hover", { hasText: /Who does what|being worked out/ }).first().waitFor();
    await code.screenshot("hover");
    await page.keyboard.press("Escape");
    await code.retype(8, 15, ".price".length, "");
    await page.keyboard.type(".");
    await page.locator(".suggest-widget .monaco-list-row", { hasText: "minutes" }).waitFor();
    await code.screenshot("columns");
    await code.command("File: Revert File");
  });

  await step("a saved table changes the answer, and a bad cell shows where it is read", async () => {
    write(join(sources, "routing.csv"), routing.replace("saw;cut;2;", "saw;cut;2 €;"));
    await page.locator(".squiggly-error").first().waitFor();
    await code.command("Go to Next Problem (Error, Warning, Info)");
    await page.locator(".marker-widget", { hasText: "routing.csv:2" }).waitFor();
    await code.screenshot("bad-cell");
    await page.keyboard.press("Escape");
    write(join(sources, "routing.csv"), routing.replace(/\d+ %/g, "0"));
    await code.line(hint("rush", "realizable")).waitFor();
    await code.open("plant.comp");
    await code.line(hint("bracket", "cost 7.5")).waitFor();
  });

  await step("the code lens builds the orchestrator", async () => {
    await page.locator(".codelens-decoration a").first().click();
    await code.line("comp-orchestrator").waitFor();
    assert.ok(existsSync(join(sources, "plant.bracket.json")));
    await code.command("View: Close Editors in Other Groups");
  });

  await step("a change of settings reaches the server", async () => {
    await code.line(hint("bracket", "realizable")).waitFor();
    configure({ "compc.path": wrapper, "compc.results": "diagnostics" });
    await page.locator(".squiggly-info").first().waitFor();
    await code.line(hint("bracket", "realizable")).waitFor({ state: "detached" });
  });

  await step("says how to get a missing program, and recovers", async () => {
    configure({ "compc.path": join(root, "gone") });
    await code.notification("go install ./cmd/compc").waitFor();
    await code.screenshot("missing");
    write(join(root, "gone"), readFileSync(wrapper, "utf8"), 0o755);
    await code.command("Notifications: Clear All Notifications");
    await code.command("compc: Restart Language Server");
    await code.line(hint("bracket", "realizable")).waitFor();
  });

  await step("an untitled buffer builds into a new editor", async () => {
    await code.command("File: New Untitled Text File");
    await page.locator(".tab.active", { hasText: "Untitled" }).waitFor();
    await code.setLanguage("Comp");
    await page.keyboard.insertText("service s { initial final state a { go -> a cost 9 } } task t { require go }");
    await code.line(hint("t", "cost 9")).waitFor();
    await page.locator(".codelens-decoration a").first().click();
    await code.line("comp-orchestrator").waitFor();
  });

  await step("an impossible task says that there is nothing to build", async () => {
    await code.command("View: Close Editors in Other Groups");
    await page.getByRole("button", { name: "Don't Save" }).click();
    await code.retype(1, 73, 2, "false");
    await code.line(hint("t", "impossible")).waitFor();
    await page.locator(".codelens-decoration a").first().click();
    await code.notification("nothing to build").waitFor();
    await code.screenshot("impossible");
  });

  await step("the preview follows unsaved edits, and shows errors as text", async () => {
    await code.command("Notifications: Clear All Notifications");
    await code.open("plant.comp");
    await code.command("compc: Open Preview to the Side");
    await code.preview().getByText("7.5").first().waitFor();
    await code.preview().locator(".outcomes button").first().click();
    await code.preview().locator(".steps", { hasText: "1" }).waitFor();
    await code.screenshot("preview");
    await code.line("import").click();
    await code.retype(3, 35, 1, '"<b>"');
    await code.preview().locator("pre", { hasText: '"<b>"' }).waitFor();
    await code.screenshot("preview-error");
    await code.retype(3, 35, 5, "4");
    await code.preview().getByText("8.5").first().waitFor();
  });
});
