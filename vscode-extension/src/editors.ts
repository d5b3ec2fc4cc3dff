// Between the server's places and VS Code's editors.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Place, Position, Target } from "./protocol";

const GRAMMAR_LANGUAGES = ["atn", "hgsl"];
export const LANGUAGES = [...GRAMMAR_LANGUAGES, "atn-lexicon"];

export function isGrammar(document: vscode.TextDocument): boolean {
  const isServed = ["file", "untitled"].includes(document.uri.scheme);
  return isServed && GRAMMAR_LANGUAGES.includes(document.languageId);
}

/** The grammar with the focus, or else one that is in sight, as when a panel has the focus. */
export function grammarEditor(uri?: vscode.Uri): vscode.TextEditor {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find(
    (each) =>
      each && isGrammar(each.document) && (!uri || each.document.uri.toString() === uri.toString()),
  );
  if (!editor) throw new Error("Open an ATN or HGSL grammar first.");
  return editor;
}

export function cursorOf(editor: vscode.TextEditor): Target {
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}

export function toPosition({ line, character }: Position): vscode.Position {
  return new vscode.Position(line, character);
}

export function toLocation({ uri, range }: Place): vscode.Location {
  const span = new vscode.Range(toPosition(range.start), toPosition(range.end));
  return new vscode.Location(vscode.Uri.parse(uri), span);
}

/** One spelling for each file: the server and VS Code escape different characters. */
export function canonical(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

export function fileName(uri: string): string {
  return path.posix.basename(vscode.Uri.parse(uri).path);
}

/** Calls `listener` when a grammar or a lexicon is edited. */
export function onDidEdit(listener: (document: vscode.TextDocument) => void): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0 && LANGUAGES.includes(document.languageId)) listener(document);
  });
}

/** Marks one place at a time in the source, without covering the panel that asked. */
export class Spotlight implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    outline: "1px dotted",
    outlineColor: new vscode.ThemeColor("contrastActiveBorder"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.findMatchForeground"),
  });

  private readonly movingOn = vscode.window.onDidChangeTextEditorSelection(({ kind }) => {
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    if (kind === Keyboard || kind === Mouse) this.clear();
  });

  async show(place: Place, focus: boolean, panelColumn?: vscode.ViewColumn): Promise<void> {
    const { uri, range } = toLocation(place);
    const start = new vscode.Range(range.start, range.start);
    const visible = vscode.window.visibleTextEditors;
    const neighbour =
      visible.find(({ document }) => document.uri.toString() === uri.toString()) ??
      visible.find(({ document }) => isGrammar(document));
    const { One, Two } = vscode.ViewColumn;
    const editor = await vscode.window.showTextDocument(uri, {
      viewColumn: neighbour?.viewColumn ?? (panelColumn === One ? Two : One),
      preserveFocus: !focus,
      selection: start,
    });
    this.clear();
    editor.setDecorations(this.decoration, [range]);
    editor.revealRange(start, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  clear(): void {
    for (const editor of vscode.window.visibleTextEditors)
      editor.setDecorations(this.decoration, []);
  }

  dispose(): void {
    this.decoration.dispose();
    this.movingOn.dispose();
  }
}
