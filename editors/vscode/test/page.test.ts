import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { exportPage, type PageRequest } from "../src/page";
import { scratch } from "./scratch";

const never = new AbortController().signal;

/** Returns a request whose program is the given shell script. */
function standIn(t: TestContext, script: string): PageRequest {
  const folder = scratch(t);
  const program = join(folder, "compc");
  writeFileSync(program, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { program, folder, text: "task é", timeout: 2.5, maxMemory: "1GiB", gap: "2%" };
}

test("passes the text, the folder and the budgets", async (t) => {
  const request = standIn(t, 'echo "<html>$*|$(pwd)|$(cat)</html>"');
  assert.equal(
    await exportPage(request, never),
    `<html>export - --format=html --timeout=2.5s --max-memory=1GiB --gap=2%|${request.folder}|task é</html>\n`,
  );
});

test("previews the unsaved text of a file that its own import imports", async (t) => {
  const folder = scratch(t);
  const text = (price: number): string => `import "lib.comp" const price = ${price} task t { require go }`;
  writeFileSync(join(folder, "main.comp"), text(1));
  writeFileSync(join(folder, "lib.comp"), 'import "main.comp" service s { initial final state a { go -> a cost price } }');
  const request = { program: "compc", folder, name: "main.comp", text: text(4321), timeout: 60, maxMemory: "1GiB", gap: "0%" };
  const page = (await exportPage(request, never)) ?? "";
  assert.match(page, /realizable/);
  assert.match(page, /4,?321/);
});

test("shows a whole page whatever the exit status, and no part of one", async (t) => {
  assert.equal(await exportPage(standIn(t, "printf '<html>bounds</html>'; exit 3"), never), "<html>bounds</html>");
  assert.doesNotMatch((await exportPage(standIn(t, "printf '<html>bounds'"), never)) ?? "bounds", /bounds/);
});

test("shows errors as text, even if the input was not read", async (t) => {
  const request = { ...standIn(t, "echo '<b>a & b' >&2; exit 1"), text: "x".repeat(1 << 22) };
  assert.match((await exportPage(request, never)) ?? "", /<pre>&#60;b&#62;a &#38; b<\/pre>/);
});

test("names a program that cannot be run", async (t) => {
  const request = standIn(t, "");
  assert.match((await exportPage({ ...request, program: join(request.folder, "gone") }, never)) ?? "", /gone ENOENT/);
});

test("kills a superseded run", { timeout: 20_000 }, async (t) => {
  const request = standIn(t, "echo $$ > new; mv new pid; exec sleep 60");
  const run = new AbortController();
  const page = exportPage({ ...request, timeout: 60 }, run.signal);
  const pidFile = join(request.folder, "pid");
  while (!existsSync(pidFile)) {
    await sleep(10, undefined, { signal: t.signal });
  }
  run.abort();
  assert.equal(await page, undefined);
  const pid = Number(readFileSync(pidFile, "utf8"));
  await assert.rejects(async () => {
    for (;;) {
      process.kill(pid, 0);
      await sleep(10, undefined, { signal: t.signal });
    }
  }, /ESRCH/);
});
