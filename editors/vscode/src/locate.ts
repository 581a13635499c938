// Finds the compc program. Opening a folder must never run a program that the folder supplies, so
// nothing here is resolved against the current folder.
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { posix, win32 } from "node:path";

/** What the look-up needs to know of the machine. */
export interface Host {
  windows: boolean;
  home: string;
  /** The value of PATH. */
  searchPath: string;
  isProgram: (file: string) => boolean;
}

/** The values that the setting `compc.path` has, by where they were set. */
export interface PathSetting {
  globalValue?: unknown;
  workspaceValue?: unknown;
}

export type Located = { program: string } | { problem: string };

const advice =
  'To get it, run "go install ./cmd/compc" in a checkout of compc. ' +
  "Then put Go's bin folder on PATH, or set compc.path to the program.";

export function thisHost(): Host {
  return { windows: process.platform === "win32", home: homedir(), searchPath: process.env.PATH ?? "", isProgram };
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Returns the value in force. The workspace has a say only if it is trusted. */
export function chosenPath(setting: PathSetting | undefined, trusted: boolean): string {
  const value = (trusted ? setting?.workspaceValue : undefined) ?? setting?.globalValue;
  return typeof value === "string" ? value.trim() : "";
}

/** Returns the absolute path of the program, or what to tell the user. */
export function locate(chosen: string, host: Host): Located {
  const path = host.windows ? win32 : posix;
  // On Windows, "\tools" counts as absolute but depends on the current drive.
  const isAbsolute = (file: string): boolean =>
    host.windows ? /^([a-z]:[\\/]|[\\/]{2})/i.test(file) : path.isAbsolute(file);

  const name = chosen === "" ? "compc" : chosen.replace(/^~(?=[\\/])/, () => host.home);
  const file = host.windows && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  if (isAbsolute(file)) {
    return host.isProgram(file)
      ? { program: file }
      : { problem: `compc.path is "${chosen}", but there is no such program. ${advice}` };
  }
  if (path.basename(file) !== file) {
    return { problem: `compc.path is "${chosen}", but it must be an absolute path or a name on PATH.` };
  }
  const program = host.searchPath
    .split(path.delimiter)
    .map((folder) => (host.windows ? folder.replaceAll('"', "") : folder))
    .filter(isAbsolute)
    .map((folder) => path.join(folder, file))
    .find(host.isProgram);
  return program === undefined ? { problem: `The program "${name}" is not on PATH. ${advice}` } : { program };
}
