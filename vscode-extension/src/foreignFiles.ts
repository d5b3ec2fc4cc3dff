// Spelling checkers use .dic too, and flex uses .lex. VS Code goes by the extension alone, so a
// file that does not begin as a lexicon does is handed back. A Lisp file is taken only if it is a
// grammar.

import * as path from "node:path";
import * as vscode from "vscode";
import { LANGUAGES } from "./editors";

const LINES_TO_READ = 200;
const LEXICON = /^\s*([(;[]|#\||$)/;
const LISP_FILE = /\.(lisp|lsp|cl)$/i;
const DIRECTIVE = /^\s*;+\s*atn:\s*\w+\s*=/m;
const COMMENT = /;.*|#\|[^]*?\|#/g;
// Chapter 6 of On Lisp has a DEFNODE too, so it takes an arc to tell.
const NODE = /\(\s*(defnode|def-atn-node)\s+[^\s()]+\s*\(\s*(cat|down|up|jump)[\s(`']/i;

interface Manifest {
  contributes?: { languages?: { id: string; extensions?: string[] }[] };
}

/** Calls back if the workspace has a grammar, and for each of our own files that is opened. */
export function whenWanted(listener: () => void): vscode.Disposable {
  // Whoever sets the language back again means it.
  const sorted = new Set<string>();
  const sort = (document: vscode.TextDocument) => {
    const uri = document.uri.toString();
    if (!sorted.has(uri) && isForeign(document)) {
      sorted.add(uri);
      void vscode.languages.setTextDocumentLanguage(document, otherLanguage(document));
    } else if (!sorted.has(uri) && isGrammarInLisp(document)) {
      sorted.add(uri);
      void vscode.languages.setTextDocumentLanguage(document, "atn");
    } else if (LANGUAGES.includes(document.languageId)) listener();
  };
  void vscode.workspace.findFiles("**/*.{atn,hgsl}", undefined, 1).then((found) => {
    if (found.length > 0) listener();
  });
  vscode.workspace.textDocuments.forEach(sort);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(sort),
    // A change of language closes a document too, but leaves it open under the new one.
    vscode.workspace.onDidCloseTextDocument(({ isClosed, uri }) => {
      if (isClosed) sorted.delete(uri.toString());
    }),
  );
}

function isForeign(document: vscode.TextDocument): boolean {
  if (document.languageId !== "atn-lexicon" || !/\.(dic|lex)$/i.test(document.fileName))
    return false;
  return !LEXICON.test(document.getText(new vscode.Range(0, 0, LINES_TO_READ, 0)));
}

function isGrammarInLisp(document: vscode.TextDocument): boolean {
  if (LANGUAGES.includes(document.languageId) || !LISP_FILE.test(document.fileName)) return false;
  const text = document.getText();
  return DIRECTIVE.test(text) || NODE.test(text.replace(COMMENT, " "));
}

function otherLanguage(document: vscode.TextDocument): string {
  const ending = path.extname(document.fileName).toLowerCase();
  const other = vscode.extensions.all
    .flatMap(({ packageJSON }) => (packageJSON as Manifest).contributes?.languages ?? [])
    .find(({ id, extensions }) => id !== document.languageId && extensions?.includes(ending));
  return other?.id ?? "plaintext";
}
