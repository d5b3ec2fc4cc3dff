// Saves the parse on show, or copies it.

import * as vscode from "vscode";
import type { ParseResult, TreeFormat } from "./protocol";
import type { Server } from "./server";

interface Way extends vscode.QuickPickItem {
  /** Without one, the parse is taken as printed. */
  format?: TreeFormat;
  /** Without one, it goes to the clipboard. */
  extension?: string;
}

const WAYS: Way[] = [
  {
    label: "Save as SVG",
    description: "a picture, for white paper",
    format: "svg",
    extension: "svg",
  },
  { label: "Save as DOT", description: "for Graphviz", format: "dot", extension: "dot" },
  { label: "Copy as LaTeX", description: "for the forest package", format: "latex" },
  { label: "Copy as text", description: "as Lisp prints it" },
];
const LONGEST_NAME = 40;

export async function exportTree(
  server: Server,
  grammar: string,
  { run, sentence, parses }: ParseResult,
  parse: number,
): Promise<void> {
  const way = await vscode.window.showQuickPick(WAYS, { title: "Export the tree" });
  if (!way || typeof run !== "number") return;
  const { format, extension } = way;
  const text = format
    ? await server.call("atn.tree", { run, parse, format })
    : (parses[parse] ?? "");
  if (!extension) {
    await vscode.env.clipboard.writeText(text);
    vscode.window.setStatusBarMessage("The tree has been copied.", 4000);
    return;
  }
  const words = sentence.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["tree"];
  const name = `${words.join("-").slice(0, LONGEST_NAME)}.${extension}`;
  const beside = vscode.Uri.parse(grammar);
  const file = await vscode.window.showSaveDialog({
    defaultUri: beside.scheme === "file" ? vscode.Uri.joinPath(beside, "..", name) : undefined,
    filters: { [extension.toUpperCase()]: [extension] },
  });
  if (file) await vscode.workspace.fs.writeFile(file, Buffer.from(text));
}
