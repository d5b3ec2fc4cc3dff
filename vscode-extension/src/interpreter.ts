// Chooses the Python to use from what VS Code knows, and says what to do when there is none.

import * as vscode from "vscode";
import { findPython } from "./python";
import { inNotification } from "./text";

export const NO_PYTHON =
  "ATN needs Python 3.11 or later, and found none. Install it, or set atn.python to its path.";

interface PythonExtension {
  environments: { getActiveEnvironmentPath(resource?: vscode.Uri): { path: string } };
}

export async function choosePython(cwd: string): Promise<string | undefined> {
  const { isTrusted, workspaceFolders } = vscode.workspace;
  const folder = workspaceFolders?.[0]?.uri;
  const settings = vscode.workspace.getConfiguration("atn", folder);
  const setting = isTrusted ? settings.get("python") : settings.inspect("python")?.globalValue;
  const { python, badSetting } = await findPython({
    setting: typeof setting === "string" ? setting.trim() : "",
    // The Python extension prefers environments that it finds inside the workspace.
    fromPythonExtension: async () => (isTrusted ? await activeInterpreter(folder) : undefined),
    path: process.env.PATH ?? "",
    folder: isTrusted ? folder?.fsPath : undefined,
    cwd,
  });
  if (!python) void advise(`${badSetting ?? ""} ${NO_PYTHON}`.trim(), "Get Python", "Try Again");
  else if (badSetting) void advise(`${badSetting} ATN is using ${python} instead.`);
  return python;
}

async function activeInterpreter(folder: vscode.Uri | undefined): Promise<string | undefined> {
  try {
    const api = await vscode.extensions
      .getExtension<PythonExtension>("ms-python.python")
      ?.activate();
    return api?.environments.getActiveEnvironmentPath(folder).path;
  } catch {
    return undefined;
  }
}

async function advise(message: string, ...actions: string[]): Promise<void> {
  const text = inNotification(message);
  const action = await vscode.window.showErrorMessage(text, "Open Setting", ...actions);
  if (action === "Open Setting") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "atn.python");
  } else if (action === "Get Python") {
    await vscode.env.openExternal(vscode.Uri.parse("https://www.python.org/downloads/"));
  } else if (action === "Try Again") {
    await vscode.commands.executeCommand("atn.restartServer");
  }
}
