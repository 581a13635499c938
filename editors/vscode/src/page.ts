// Makes the HTML that a preview shows: the page of `compc export`, or the reason that there is none.
import { execFile, type ExecFileException } from "node:child_process";

export interface PageRequest {
  program: string;
  text: string;
  /** The folder that imports are relative to. */
  folder: string;
  /** The file that the text is from, so that an import of it does not read it a second time. */
  name?: string | undefined;
  /** In seconds. */
  timeout: number;
  maxMemory: string;
  gap: string;
}

/** The time that compc has after its own timeout to draw what it has proven, before it is killed. */
const graceSeconds = 20;
const maxPageBytes = 64 << 20;
/** Node runs a timer at once if its delay is any longer. */
const maxDelay = 2 ** 31 - 1;

/** Runs compc. Aborting the signal kills it, and then there is no page. */
export function exportPage(request: PageRequest, signal: AbortSignal): Promise<string | undefined> {
  const { program, text, folder, name, timeout, maxMemory, gap } = request;
  const args = ["export", "-", "--format=html", `--timeout=${timeout}s`, `--max-memory=${maxMemory}`, `--gap=${gap}`];
  if (name !== undefined) {
    args.push(`--stdin-name=${name}`);
  }
  const options = {
    cwd: folder,
    env: { ...process.env, NO_COLOR: "1" },
    maxBuffer: maxPageBytes,
    signal,
    // A timeout that is not a positive number is for compc to refuse.
    timeout: Math.min(Math.ceil(((timeout > 0 ? timeout : 0) + graceSeconds) * 1000), maxDelay),
  };
  return new Promise((resolve) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (signal.aborted) {
        resolve(undefined);
      } else if (/<\/html>\s*$/i.test(stdout.slice(-100))) {
        // A spent budget sets the exit status, but still gives a page.
        resolve(stdout);
      } else {
        resolve(textPage(failure(error, stderr)));
      }
    });
    // compc may exit before it has read everything, and then says why itself.
    child.stdin?.on("error", () => undefined).end(text);
  });
}

function failure(error: ExecFileException | null, stderr: string): string {
  if (error?.killed) {
    return "compc did not finish the page in time. The setting compc.timeout can give it longer.";
  }
  return stderr.trim() || (error?.message ?? "compc printed no page.");
}

/** Returns a page that shows the text as it is. */
export function textPage(text: string): string {
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>pre { font-family: var(--vscode-editor-font-family); white-space: pre-wrap; }</style>
</head>
<body><pre>${escaped}</pre></body>
</html>`;
}
