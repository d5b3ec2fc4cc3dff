// Indents each new line as the server says. VS Code would drop that answer at the next key.

import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";

const RETRY_MILLISECONDS = 20;

/** The edits that indent a line, as the text stands now. */
type Ask = (line: number) => Thenable<vscode.TextEdit[] | null | undefined>;

interface Waiting {
  document: vscode.TextDocument;
  line: number;
  /** The text before the line has changed since the server was asked. */
  isStale: boolean;
}

export class NewLines implements vscode.Disposable {
  private readonly waiting = new Set<Waiting>();
  /** A line's indentation depends on that of the lines above, so they take turns. */
  private turn = Promise.resolve();

  private readonly following = vscode.workspace.onDidChangeTextDocument((event) => {
    for (const each of this.waiting) if (each.document === event.document) this.follow(each, event);
  });

  indent(document: vscode.TextDocument, line: number, ask: Ask): void {
    const each = { document, line, isStale: true };
    this.waiting.add(each);
    const forget = () => void this.waiting.delete(each);
    this.turn = this.turn.then(() => this.settle(each, ask)).then(forget, forget);
  }

  dispose(): void {
    this.waiting.clear();
    this.following.dispose();
  }

  private async settle(each: Waiting, ask: Ask): Promise<void> {
    let edit: vscode.TextEdit | undefined;
    while (this.waiting.has(each)) {
      if (each.isStale) {
        each.isStale = false;
        edit = (await ask(each.line))?.[0];
        continue;
      }
      const editor = vscode.window.visibleTextEditors.find((e) => e.document === each.document);
      if (!edit || !editor) return;
      // An edit is refused if a key has come meanwhile.
      if (await setIndentation(editor, each.line, edit.newText)) return;
      await pause(RETRY_MILLISECONDS);
    }
  }

  private follow(each: Waiting, { contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const isUndone = reason !== undefined;
    for (const { range, text } of contentChanges) {
      const isJoined = range.start.line < each.line && each.line <= range.end.line;
      if (isUndone || isJoined) this.waiting.delete(each);
      else if (range.end.line < each.line) {
        each.line += text.split("\n").length - 1 - (range.end.line - range.start.line);
        each.isStale = true;
      }
    }
  }
}

function setIndentation(
  editor: vscode.TextEditor,
  line: number,
  blanks: string,
): Thenable<boolean> {
  const width = editor.document.lineAt(line).firstNonWhitespaceCharacterIndex;
  return editor.edit(
    (builder) => {
      // A replacement would select its text if the cursor touched it.
      builder.delete(new vscode.Range(line, 0, line, width));
      builder.insert(new vscode.Position(line, 0), blanks);
    },
    { undoStopBefore: false, undoStopAfter: false },
  );
}
