// Fixing all of a file's findings, and reading about a rule.

import * as vscode from "vscode";
import type { Server } from "./server";

export const SHOW_RULE = "atn.showRule";

export async function fixAll(server: Server): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri.toString();
  if (uri && !(await server.call("atn.fixAll", { uri })).applied)
    vscode.window.setStatusBarMessage("Nothing here has a safe fix.", 4000);
}

export async function showRule(server: Server, rule: string): Promise<void> {
  const { uri } = await server.call("atn.explainRule", { rule });
  await vscode.commands.executeCommand("markdown.showPreviewToSide", vscode.Uri.parse(uri));
}

/** The server's own link would open the page's Markdown source, on top of the grammar. */
export function linkToPreview(diagnostic: vscode.Diagnostic): void {
  if (typeof diagnostic.code !== "object") return;
  const query = JSON.stringify([diagnostic.code.value]);
  diagnostic.code.target = vscode.Uri.from({ scheme: "command", path: SHOW_RULE, query });
}
