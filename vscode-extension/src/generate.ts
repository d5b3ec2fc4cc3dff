// Random sentences of a grammar, to parse or to keep as examples.

import * as vscode from "vscode";
import type { Target } from "./protocol";
import type { Server } from "./server";
import { inLabel } from "./text";

const MORE = { iconPath: new vscode.ThemeIcon("refresh"), tooltip: "Generate others" };
const KEEPING = [
  { iconPath: new vscode.ThemeIcon("check"), tooltip: "Keep as an example", mark: ";>> " },
  { iconPath: new vscode.ThemeIcon("circle-slash"), tooltip: "Must be rejected", mark: ";>> *" },
];

interface Choice extends vscode.QuickPickItem {
  sentence: string;
}

/** Gives the sentence that was picked, if any. */
export function generate(server: Server, target: Target): Promise<Target | undefined> {
  const box = vscode.window.createQuickPick<Choice>();
  const closing = new vscode.CancellationTokenSource();
  let from: string | undefined;
  box.title = "Generated sentences";
  box.placeholder = "Pick one to parse it";
  box.buttons = [MORE];
  box.ignoreFocusOut = box.keepScrollPosition = true;

  async function fill(): Promise<void> {
    box.busy = true;
    const { sentences, start, isWhole } = await server.call("atn.generate", target, closing.token);
    // An example is a whole sentence, so a phrase of another network cannot be kept as one.
    const buttons = isWhole ? KEEPING : [];
    box.items = sentences.map((sentence) => ({ label: inLabel(sentence), sentence, buttons }));
    box.title = inLabel(`Generated from ${(from = start)}`);
    box.busy = false;
  }

  return new Promise<Target | undefined>((resolve, reject) => {
    box.onDidTriggerButton(() => fill().catch(reject));
    box.onDidTriggerItemButton(({ item, button }) => {
      box.items = box.items.filter((other) => other !== item);
      const mark = KEEPING.find((each) => each === button)?.mark ?? "";
      append(target.uri, mark + item.sentence).catch(reject);
    });
    box.onDidAccept(() => {
      const sentence = box.selectedItems[0]?.sentence;
      if (sentence !== undefined) resolve({ uri: target.uri, sentence, start: from });
    });
    box.onDidHide(() => resolve(undefined));
    box.show();
    fill().catch(reject);
  }).finally(() => {
    closing.cancel();
    box.dispose();
  });
}

async function append(uri: string, line: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  const { range, text } = document.lineAt(document.lineCount - 1);
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, range.end, `${text ? "\n" : ""}${line}\n`);
  await vscode.workspace.applyEdit(edit);
  vscode.window.visibleTextEditors.find((each) => each.document === document)?.revealRange(range);
}
