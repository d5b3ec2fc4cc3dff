// Spelling checkers use .dic too, and flex uses .lex. VS Code goes by the extension alone, so a
// file that does not begin as a lexicon does is handed back.

import * as path from "node:path";
import * as vscode from "vscode";
import { LANGUAGES } from "./editors";

const LINES_TO_READ = 200;
const LEXICON = /^\s*([(;[]|#\||$)/;

interface Manifest {
  contributes?: { languages?: { id: string; extensions?: string[] }[] };
}

/** Calls back at once, unless a foreign file may be what activated us, and for each of our own. */
export function whenWanted(listener: () => void): vscode.Disposable {
  // Whoever sets the language back again means it.
  const handedBack = new Set<string>();
  const sort = (document: vscode.TextDocument) => {
    const uri = document.uri.toString();
    if (!handedBack.has(uri) && isForeign(document)) {
      handedBack.add(uri);
      void vscode.languages.setTextDocumentLanguage(document, otherLanguage(document));
    } else if (LANGUAGES.includes(document.languageId)) listener();
  };
  if (!vscode.workspace.textDocuments.some(isForeign)) listener();
  vscode.workspace.textDocuments.forEach(sort);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(sort),
    // A change of language closes a document too, but leaves it open under the new one.
    vscode.workspace.onDidCloseTextDocument(({ isClosed, uri }) => {
      if (isClosed) handedBack.delete(uri.toString());
    }),
  );
}

function isForeign(document: vscode.TextDocument): boolean {
  if (document.languageId !== "atn-lexicon" || !/\.(dic|lex)$/i.test(document.fileName))
    return false;
  return !LEXICON.test(document.getText(new vscode.Range(0, 0, LINES_TO_READ, 0)));
}

function otherLanguage(document: vscode.TextDocument): string {
  const ending = path.extname(document.fileName).toLowerCase();
  const other = vscode.extensions.all
    .flatMap(({ packageJSON }) => (packageJSON as Manifest).contributes?.languages ?? [])
    .find(({ id, extensions }) => id !== document.languageId && extensions?.includes(ending));
  return other?.id ?? "plaintext";
}
