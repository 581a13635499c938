import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch } from "./scratch";

test("the snippets, with their defaults, make a specification that compc solves", (t) => {
  const snippets = JSON.parse(readFileSync("snippets.json", "utf8")) as Record<string, { body: string[] }>;
  const input = Object.values(snippets)
    .flatMap(({ body }) => body)
    .join("\n")
    .replace(/\$\{\d+[:|]([^,}]*)[^}]*\}/g, "$1");
  const cwd = scratch(t);
  writeFileSync(join(cwd, "routing.csv"), "machine,job,price,minutes\nsaw,cut,2,5\n");
  const output = execFileSync("compc", ["solve", "-", "--json"], { input, cwd, encoding: "utf8" });
  const report = JSON.parse(output) as { tasks: { verdict: string }[] };
  assert.deepEqual(report.tasks.map(({ verdict }) => verdict), ["realizable", "realizable"]);
});
