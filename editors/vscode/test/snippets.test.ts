import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

test("the snippets, with their defaults, make a specification that compc solves", () => {
  const snippets = JSON.parse(readFileSync("snippets.json", "utf8")) as Record<string, { body: string[] }>;
  const input = Object.values(snippets)
    .flatMap(({ body }) => body)
    .join("\n")
    .replace(/\$\{\d+[:|]([^,}]*)[^}]*\}/g, "$1");
  const output = execFileSync("compc", ["solve", "-", "--json"], { input, encoding: "utf8" });
  const report = JSON.parse(output) as { tasks: { verdict: string }[] };
  assert.deepEqual(report.tasks.map(({ verdict }) => verdict), ["realizable"]);
});
