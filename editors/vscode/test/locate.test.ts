import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { chosenPath, type Host, locate, type Located, thisHost } from "../src/locate";
import { scratch } from "./scratch";

function unix(searchPath: string, ...programs: string[]): Host {
  return { windows: false, home: "/home/$&u", searchPath, isProgram: (file) => programs.includes(file) };
}

function windows(searchPath: string, ...programs: string[]): Host {
  return { ...unix(searchPath, ...programs), windows: true, home: "C:\\Users\\u" };
}

function problem(found: Located): string {
  assert.ok("problem" in found, JSON.stringify(found));
  return found.problem;
}

test("takes the first program on PATH", () => {
  assert.deepEqual(locate("", unix("/a:/b:/c", "/b/compc", "/c/compc")), { program: "/b/compc" });
});

test("says how to get a missing program", () => {
  assert.match(problem(locate("", unix("/a"))), /not on PATH.*go install \.\/cmd\/compc.*compc\.path/);
});

test("the setting is a path, a path from home or a name", () => {
  const host = unix("/a", "/a/compc", "/a/next", "/opt/my tools/c", "/home/$&u/go/bin/compc");
  assert.deepEqual(locate("/opt/my tools/c", host), { program: "/opt/my tools/c" });
  assert.deepEqual(locate("~/go/bin/compc", host), { program: "/home/$&u/go/bin/compc" });
  assert.deepEqual(locate("next", host), { program: "/a/next" });
});

test("a wrong setting does not fall back to PATH", () => {
  assert.match(problem(locate("/gone", unix("/a", "/a/compc"))), /"\/gone", but there is no such program/);
});

test("never takes a program from the current folder", () => {
  const isProgram = (): boolean => true;
  assert.match(problem(locate("", { ...unix(":.:bin:../bin:"), isProgram })), /not on PATH/);
  assert.match(problem(locate("", { ...windows(";.;bin;C:bin;\\bin"), isProgram })), /not on PATH/);
  for (const chosen of ["./compc", "bin/compc", "../compc"]) {
    assert.match(problem(locate(chosen, { ...unix("/a"), isProgram })), /must be an absolute path/);
  }
  for (const chosen of [".\\compc", "bin/compc", "C:compc", "\\compc"]) {
    assert.match(problem(locate(chosen, { ...windows("C:\\a"), isProgram })), /must be an absolute path/);
  }
});

test("on Windows, adds .exe and reads quoted folders", () => {
  const program = "C:\\Program Files\\compc.exe";
  const host = windows('C:\\a;"C:\\Program Files"', "C:\\a\\compc.cmd", program);
  for (const chosen of ["", program, "C:\\Program Files\\compc"]) {
    assert.deepEqual(locate(chosen, host), { program });
  }
});

test("only a trusted workspace chooses the program", () => {
  const both = { globalValue: "/user", workspaceValue: "/workspace" };
  assert.equal(chosenPath(both, true), "/workspace");
  assert.equal(chosenPath(both, false), "/user");
  assert.equal(chosenPath({ workspaceValue: "/workspace" }, false), "");
  assert.equal(chosenPath({ globalValue: 3 }, true), "");
  assert.equal(chosenPath(undefined, true), "");
});

test("passes over a folder and a file that cannot be run", (t) => {
  const root = scratch(t);
  for (const folder of ["a/compc", "b", "c"]) {
    mkdirSync(join(root, folder), { recursive: true });
  }
  writeFileSync(join(root, "b/compc"), "", { mode: 0o644 });
  writeFileSync(join(root, "c/compc"), "", { mode: 0o755 });
  const searchPath = `${root}/a:${root}/b:${root}/c`;
  assert.deepEqual(locate("", { ...thisHost(), searchPath }), { program: join(root, "c/compc") });
});
