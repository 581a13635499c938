import { workspace } from "vscode";
import { chosenPath, locate, type Located, thisHost } from "./locate";

/** The settings that the server reads. */
export interface Settings {
  timeout: number;
  maxMemory: string;
  gap: string;
  results: string;
}

export function settings(): Settings {
  const section = workspace.getConfiguration("compc");
  return {
    timeout: section.get("timeout", 10),
    maxMemory: section.get("maxMemory", "1GiB"),
    gap: section.get("gap", "0%"),
    results: section.get("results", "auto"),
  };
}

export function findProgram(): Located {
  const setting = workspace.getConfiguration("compc").inspect("path");
  return locate(chosenPath(setting, workspace.isTrusted), thisHost());
}
