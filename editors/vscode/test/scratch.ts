import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "node:test";

/** Returns an empty folder that lasts as long as the test. */
export function scratch(t: TestContext): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "compc-")));
  t.after(() => {
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}
