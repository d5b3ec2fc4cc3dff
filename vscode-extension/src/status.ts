// The status bar's item: the dialect in which the open file is read, and the server's state.

import * as vscode from "vscode";
import { fileName, LANGUAGES } from "./editors";
import type { Status } from "./protocol";
import type { Server } from "./server";
import { inLabel, messageOf } from "./text";

const QUIET_MILLISECONDS = 400;

interface Action extends vscode.QuickPickItem {
  run: [command: string, ...args: unknown[]];
}

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Left,
  );
  private readonly parts: { dispose(): unknown }[];
  private status: Status | undefined;
  private timer: NodeJS.Timeout | undefined;
  private asked = 0;

  constructor(private readonly server: Server) {
    this.item.name = "ATN";
    this.item.command = "atn.showStatus";
    const soon = () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.update(), QUIET_MILLISECONDS);
    };
    this.parts = [
      this.item,
      vscode.commands.registerCommand("atn.showStatus", () => this.showMenu()),
      server.onDidChangeState(() => this.update()),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.workspace.onDidOpenTextDocument(soon),
      vscode.workspace.onDidChangeTextDocument(({ document }) => isOurs(document) && soon()),
      vscode.workspace.onDidChangeConfiguration(soon),
      vscode.languages.onDidChangeDiagnostics(soon),
    ];
    void this.update();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const part of this.parts) part.dispose();
  }

  private async update(): Promise<void> {
    const [document, number] = [documentInSight(), ++this.asked];
    const { state } = this.server;
    if (!document || state !== "running") this.status = undefined;
    if (!document) return this.item.hide();
    if (state === "starting") return this.show("$(loading~spin) ATN: starting", "Starting");
    if (state === "stopped")
      return this.show("$(error) ATN: stopped", "The language server is not running.", "error");
    try {
      const status = await this.server.call("atn.status", { uri: document.uri.toString() });
      if (number !== this.asked) return;
      this.status = status;
      this.show(`$(check) ATN: ${status.dialect ?? "lexicon"}`, described(status));
    } catch (error) {
      if (number === this.asked)
        this.show("$(warning) ATN: cannot load", messageOf(error), "warning");
    }
  }

  private show(text: string, tooltip: string, alarm?: "error" | "warning"): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.backgroundColor = alarm && new vscode.ThemeColor(`statusBarItem.${alarm}Background`);
    this.item.show();
  }

  private async showMenu(): Promise<void> {
    const opening = (description: string, uris: string[] = []) =>
      uris.map((uri): Action => ({
        label: `$(go-to-file) ${inLabel(fileName(uri))}`,
        description,
        run: ["vscode.open", vscode.Uri.parse(uri)],
      }));
    const actions: Action[] = [
      ...opening("grammar", this.status?.files),
      ...opening("lexicon", this.status?.lexicons),
      { label: "$(debug-restart) Restart the language server", run: ["atn.restartServer"] },
      { label: "$(output) Show its log", run: ["atn.showLog"] },
      { label: "$(gear) Settings", run: ["workbench.action.openSettings", "atn."] },
      { label: "$(mortar-board) Walkthrough", run: ["atn.openWalkthrough"] },
    ];
    const action = await vscode.window.showQuickPick(actions, { title: "ATN" });
    if (action) await vscode.commands.executeCommand(...action.run);
  }
}

function isOurs({ languageId, uri }: vscode.TextDocument): boolean {
  return LANGUAGES.includes(languageId) && ["file", "untitled"].includes(uri.scheme);
}

/** With the focus in a panel, it is the file beside the panel. */
function documentInSight(): vscode.TextDocument | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
  return editors.map(({ document }) => document).find(isOurs);
}

function described({ dialect, start, lexicons }: Status): string {
  return [
    "The language server is running.",
    dialect
      ? `Dialect: ${dialect}. Choose another with ;; atn: dialect=…`
      : "No grammar uses this.",
    ...(start ? [`Start: ${start}`] : []),
    `Lexicon: ${lexicons.map(fileName).join(", ") || "none"}`,
  ].join("\n");
}
