// What the tests share. They run from the extension's folder, through its Makefile.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";

const WHERE = ["-c", "import sys; print(sys.executable)"];
export const PYTHON = execFileSync(process.env.PYTHON ?? "python3", WHERE, {
  encoding: "utf8",
}).trim();
export const VSIX = path.resolve("atn.vsix");

export const manifest = readJson("package.json") as {
  contributes: {
    grammars: { scopeName: string; path: string }[];
  };
};

export function readJson(file: string): unknown {
  return JSON.parse(readFileSync(file, "utf8"));
}

export function writeWorkspaceSettings(folder: string, settings: Record<string, unknown>): void {
  mkdirSync(path.join(folder, ".vscode"));
  writeFileSync(path.join(folder, ".vscode", "settings.json"), JSON.stringify(settings));
}

/** A folder that holds these files, and is removed when the tests end. */
export function scratch(files: Record<string, string> = {}): string {
  const folder = mkdtempSync(path.join(tmpdir(), "atn-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}
