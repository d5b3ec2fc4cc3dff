// New Grammar: a small working grammar, with its lexicon and examples.

import * as vscode from "vscode";
import type { Server } from "./server";

const TUTORIAL_DIALECT = "woods";

export async function newGrammar(server: Server): Promise<void> {
  const dialect = await vscode.window.showQuickPick(choices(server), {
    title: "New grammar: its notation",
    ignoreFocusOut: true,
  });
  if (!dialect) return;
  const folder = usualFolder();
  const uri = folder
    ? await askForName(folder, dialect.extension)
    : await vscode.window.showSaveDialog({
        title: "New grammar",
        filters: { Grammar: [dialect.extension.slice(1)] },
      });
  if (!uri) return;
  const { files } = await server.call("atn.starter", {
    uri: uri.toString(),
    dialect: dialect.name,
  });
  // The grammar comes first, and is opened last so that it ends up in front.
  for (const file of files.reverse()) {
    await vscode.window.showTextDocument(vscode.Uri.parse(file), { preview: false });
  }
}

async function choices(server: Server) {
  const dialects = (await server.call("atn.dialects", {})).map((dialect) => ({
    ...dialect,
    label: dialect.title,
    description: dialect.name === TUTORIAL_DIALECT ? "as in the tutorial and the textbooks" : "",
  }));
  return dialects.sort((a, b) => b.description.length - a.description.length);
}

function usualFolder(): vscode.Uri | undefined {
  const open = vscode.window.activeTextEditor?.document.uri;
  const around = open && vscode.workspace.getWorkspaceFolder(open);
  return (around ?? vscode.workspace.workspaceFolders?.[0])?.uri;
}

async function askForName(folder: vscode.Uri, extension: string): Promise<vscode.Uri | undefined> {
  const entries = await vscode.workspace.fs.readDirectory(folder);
  const taken = new Set(entries.map(([name]) => name));
  const withExtension = (name: string) => (name.endsWith(extension) ? name : name + extension);
  const name = await vscode.window.showInputBox({
    title: "New grammar: its name",
    prompt: "Its lexicon gets the same name.",
    value: `grammar${extension}`,
    valueSelection: [0, "grammar".length],
    ignoreFocusOut: true,
    validateInput: (typed) => {
      const file = withExtension(typed.trim());
      if (file === extension) return "Give it a name.";
      return taken.has(file) ? "That file exists already." : undefined;
    },
  });
  return name ? vscode.Uri.joinPath(folder, withExtension(name.trim())) : undefined;
}
