// Clicks through exported pages in Chromium. .ci/steps/63-page runs it, with compc on PATH.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { delimiter, join } = require("node:path");
const { after, before, describe, test } = require("node:test");
const { chromium } = require("playwright-core");

const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

const kiln = `
service kiln {
  initial final state ready { fire -> ready: 80% | sooty: 15% | cracked: 5% cost 0.1 }
  state sooty { sweep -> ready cost 0.2 }
  state cracked
}
task pots { require at_least(2, fire) }
task pot { require F fire }
task none { require F fire require G !fire }`;

describe("the page", { skip: !executablePath && "no Chromium was found" }, () => {
  let browser;
  before(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-component-update"] });
  });
  after(() => browser.close());

  /** Opens a specification's page. The test fails if the page logs, throws or requests anything. */
  async function open(t, spec, options = {}) {
    const html = execFileSync("compc", ["export", "-", "--format=html"], { input: spec, encoding: "utf8" });
    const page = await browser.newPage(options);
    const events = [];
    for (const kind of ["console", "pageerror", "request", "dialog"]) {
      page.on(kind, (event) => events.push(`${kind}: ${event.text?.() ?? event}`));
    }
    t.after(() => assert.deepEqual(events, []));
    await page.setContent(html);
    return { page, events };
  }

  /** Returns the steps, the cost and the highlighted node's text. */
  async function status(walk) {
    const node = await walk.locator(".current text").allTextContents();
    return [await walk.locator(".steps").textContent(), await walk.locator(".cost").textContent(), node.join(" ")];
  }

  test("follows clicks to either end, and back", async (t) => {
    const { page } = await open(t, kiln);
    const walk = page.locator("#task-0 .walk");
    const click = (name) => walk.getByRole("button", { name }).click();
    assert.deepEqual(await status(walk), ["0", "0", "kiln fire"]);
    assert.ok(await walk.getByRole("button", { name: "Back" }).isDisabled());
    await click("sooty chance 0.15");
    assert.deepEqual(await status(walk), ["1", "0.1", "kiln sweep"]);
    await click("ready");
    assert.deepEqual(await status(walk), ["2", "0.3", "kiln fire"]);
    await click("cracked");
    assert.deepEqual(await status(walk), ["3", "0.4", "failure"]);
    assert.equal(await walk.locator(".prompt").textContent(), "The run has failed.");
    await click("Back");
    await click("ready");
    assert.deepEqual(await status(walk), ["3", "0.4", "success"]);
    assert.deepEqual(await walk.locator("li").allTextContents(), ["kiln.fire -> sooty", "kiln.sweep -> ready", "kiln.fire -> ready"]);
    assert.deepEqual(await status(page.locator("#task-1 .walk")), ["0", "0", "kiln fire"]);
    await click("Restart");
    assert.deepEqual(await status(walk), ["0", "0", "kiln fire"]);
    assert.deepEqual(await page.locator("#task-2 mark").allTextContents(), ["F fire", "G !fire"]);
  });

  test("follows the keyboard", async (t) => {
    const { page } = await open(t, kiln);
    const walk = page.locator("#task-0 .walk");
    await walk.locator(".outcomes button").first().focus();
    for (const [key, want] of [
      ["2", ["1", "0.1", "kiln sweep"]],
      ["9", ["1", "0.1", "kiln sweep"]],
      ["Enter", ["2", "0.3", "kiln fire"]],
      ["1", ["3", "0.4", "success"]],
      ["Backspace", ["2", "0.3", "kiln fire"]],
      ["r", ["0", "0", "kiln fire"]],
      ["Backspace", ["0", "0", "kiln fire"]],
    ]) {
      await page.keyboard.press(key);
      assert.deepEqual(await status(walk), want, key);
    }
  });

  test("keeps names as text", async (t) => {
    const name = JSON.stringify("</script><!--<img src=x>`'\"\\ &amp;");
    const { page } = await open(t, `
      service ${name} { initial final state a { ${name} -> a | ${name} } state ${name} }
      task ${name} { require F ${name} }`);
    await page.locator(".outcomes button").last().click();
    const step = `${name}.${name} -> ${name}`;
    assert.equal(await page.locator("h2 code").textContent(), name);
    assert.equal(await page.locator(".history li").textContent(), step);
    assert.equal(await page.locator(".remarks p code").textContent(), step);
    assert.equal(await page.locator("img").count(), 0);
  });

  test("walks all of a plan that is drawn by one run", async (t) => {
    const { page } = await open(t, "service s { initial final state a { go -> a } } task t { require at_least(600, go) }");
    const walk = page.locator(".walk");
    const advance = (steps) => page.locator(".outcomes").evaluate((outcomes, left) => {
      while (left--) {
        outcomes.firstChild.click();
      }
    }, steps);
    await advance(50);
    assert.deepEqual(await status(walk), ["50", "50", "s go ×600"]);
    await advance(550);
    assert.deepEqual(await status(walk), ["600", "600", "success"]);
  });

  test("follows a plan with memory, and back", async (t) => {
    const stations = Array.from({ length: 14 }, (_, i) => i + 1);
    const { page } = await open(t, `
      service press[i in 1..${stations.length}] {
        initial final state fresh { job[i] -> fresh: 50% | worn: 50% cost 1, time 2 }
        final state worn { overhaul -> fresh cost 10 }
      }
      task t { ignore overhaul  require cycle(i in 1..${stations.length}: job[i]) & exactly(3, job[1]) }`);
    const walk = page.locator(".walk");
    const { slots } = JSON.parse(await walk.locator("script").textContent());
    assert.ok(slots.length > stations.length, "the plan has no memory");
    const finish = (first) => page.locator(".outcomes").evaluate((outcomes, choice) => {
      for (let next = outcomes.children[choice]; next; next = outcomes.firstChild) {
        next.click();
      }
    }, first);
    await finish(1);
    assert.deepEqual(await walk.locator(".total").allTextContents(), ["52", "84"]);
    assert.equal(await walk.locator(".prompt").textContent(), "The run has succeeded.");
    await walk.getByRole("button", { name: "Restart" }).click();
    await finish(0);
    assert.deepEqual(await walk.locator(".total").allTextContents(), ["42", "84"]);
  });

  test("takes the theme of the system, or of VS Code", async (t) => {
    const [light, dark] = ["rgb(244, 246, 249)", "rgb(17, 20, 24)"];
    for (const [colorScheme, className, want] of [["light", "", light], ["dark", "", dark], ["light", "vscode-dark", dark], ["dark", "vscode-light", light]]) {
      const { page } = await open(t, kiln, { colorScheme, viewport: { width: 400, height: 700 } });
      const got = await page.locator("body").evaluate((body, name) => {
        body.className = name;
        return [body.ownerDocument.defaultView.getComputedStyle(body).backgroundColor, body.scrollWidth];
      }, className);
      assert.deepEqual(got, [want, 400]);
    }
  });

  test("runs no script but its own", async (t) => {
    const { page, events } = await open(t, kiln);
    await assert.rejects(page.addScriptTag({ content: "document.title = 'changed'" }));
    assert.equal(await page.title(), "Specification");
    assert.match(events.splice(0).join(), /Content Security Policy/);
  });
});
