// A webview panel that may load its own script and style sheet, and nothing else.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Ready } from "./messages";
import { inNotification, messageOf } from "./text";

export class Page<Outgoing, Incoming extends { type: string }> {
  readonly panel: vscode.WebviewPanel;
  /** Disposed of when the panel closes. */
  readonly subscriptions: { dispose(): unknown }[] = [];
  private isReady = false;

  /** `receive` gets `ready` whenever the page has loaded. Messages posted before then are lost. */
  constructor(
    context: vscode.ExtensionContext,
    name: "parse" | "diagram",
    receive: (message: Incoming | Ready) => Promise<void>,
  ) {
    const folder = vscode.Uri.joinPath(context.extensionUri, "dist", "webview");
    this.panel = vscode.window.createWebviewPanel(
      `atn.${name}`,
      "ATN",
      { viewColumn: besideGrammar(), preserveFocus: true },
      { enableScripts: true, localResourceRoots: [folder], retainContextWhenHidden: true },
    );
    const { webview } = this.panel;
    const address = (file: string) =>
      webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
    const nonce = randomUUID();
    webview.html = `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
          <link rel="stylesheet" nonce="${nonce}" href="${address(`${name}.css`)}">
        </head>
        <body class="${name}"><script nonce="${nonce}" src="${address(`${name}.js`)}"></script></body>
      </html>`;
    webview.onDidReceiveMessage((message: Incoming | Ready) => {
      this.isReady = true;
      receive(message).catch((error: unknown) => {
        void vscode.window.showErrorMessage(inNotification(messageOf(error)));
      });
    });
    this.panel.onDidDispose(() => {
      this.isReady = false;
      vscode.Disposable.from(...this.subscriptions).dispose();
    });
  }

  post(message: Outgoing): void {
    if (this.isReady) void this.panel.webview.postMessage(message);
  }

  /** Brings the panel into sight, but never on top of the editor in use. */
  show(): void {
    const covers = this.panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
    if (!this.panel.visible) this.panel.reveal(covers ? vscode.ViewColumn.Beside : undefined, true);
  }
}

/** With the focus on another panel, "beside" would open a third, narrow column. */
function besideGrammar(): vscode.ViewColumn {
  const isOnPanel =
    vscode.window.tabGroups.activeTabGroup.activeTab?.input instanceof vscode.TabInputWebview;
  return isOnPanel ? vscode.ViewColumn.Active : vscode.ViewColumn.Beside;
}
