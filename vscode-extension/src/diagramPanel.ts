// The extension's side of the diagram: it follows the cursor, the edits and the parse panel.

import * as vscode from "vscode";
import {
  canonical,
  cursorOf,
  fileName,
  isGrammar,
  onDidEdit,
  toLocation,
  toPosition,
} from "./editors";
import type { Spotlight } from "./editors";
import { Latest } from "./latest";
import { Layout } from "./layout";
import type { DiagramKind, FromDiagramPage, Ready, ToDiagramPage } from "./messages";
import { Page } from "./page";
import type { ParsePanel } from "./parsePanel";
import type { Graph, Place, Target } from "./protocol";
import type { Server } from "./server";
import { messageOf } from "./text";

const CURSOR_PAUSE_MILLISECONDS = 120;
const EDIT_PAUSE_MILLISECONDS = 400;
/** Remembers a wish for left to right. Otherwise diagrams run downwards, as a side panel does. */
const ACROSS = "diagram across";

export class DiagramPanel {
  private page: Page<ToDiagramPage, FromDiagramPage> | undefined;
  private readonly latest = new Latest();
  private readonly layout: Layout;
  private kind: DiagramKind = "network";
  private cursor: Target = { uri: "" };
  private drawn: (Graph & { svg: string }) | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly parsePanel: ParsePanel,
    private readonly spotlight: Spotlight,
  ) {
    this.layout = new Layout(context.asAbsolutePath("dist/layoutWorker.js"));
  }

  show(cursor: Target, kind: DiagramKind): void {
    this.cursor = cursor;
    this.kind = kind;
    this.page ??= this.open();
    this.page.show();
    this.refresh();
  }

  refresh(afterMilliseconds = 0): void {
    if (!this.page?.panel.visible) return;
    this.page.panel.title = `Diagram: ${fileName(this.cursor.uri)}`;
    this.latest.run((token) => this.draw(token), afterMilliseconds);
  }

  private open(): Page<ToDiagramPage, FromDiagramPage> {
    const page = new Page<ToDiagramPage, FromDiagramPage>(this.context, "diagram", (m) =>
      this.receive(m),
    );
    const follow = (editor: vscode.TextEditor | undefined) => {
      if (!editor || !isGrammar(editor.document)) return;
      this.cursor = cursorOf(editor);
      this.refresh(CURSOR_PAUSE_MILLISECONDS);
    };
    page.subscriptions.push(
      this.latest,
      this.layout,
      vscode.window.onDidChangeActiveTextEditor(follow),
      vscode.window.onDidChangeTextEditorSelection((event) => follow(event.textEditor)),
      onDidEdit(() => this.refresh(EDIT_PAUSE_MILLISECONDS)),
      page.panel.onDidChangeViewState(() => this.refresh()),
      this.parsePanel.onDidChangeParse(() => this.refresh()),
      this.server.onDidRestart(() => this.refresh()),
      new vscode.Disposable(() => {
        this.page = this.drawn = undefined;
        this.spotlight.clear();
      }),
    );
    return page;
  }

  private async draw(token: vscode.CancellationToken): Promise<void> {
    const { kind } = this;
    const isWanted = () => !token.isCancellationRequested;
    try {
      const graph = await this.graph(token);
      if (!isWanted()) return;
      const isAcross = this.context.globalState.get(ACROSS, false);
      const svg = await this.layout.svg(directed(graph.dot, isAcross));
      if (!isWanted()) return;
      if (svg !== this.drawn?.svg) {
        this.page?.post({
          type: "diagram",
          kind,
          title: graph.title,
          svg,
          links: Object.keys(graph.links),
        });
      }
      this.drawn = { ...graph, svg };
      this.page?.post({ type: "cursor", id: linkAt(this.cursor, graph.links) });
    } catch (error) {
      if (!isWanted()) return;
      this.drawn = undefined;
      this.page?.post({ type: "failure", kind, message: messageOf(error) });
    }
  }

  private async graph(token: vscode.CancellationToken): Promise<Graph> {
    const { server, cursor, kind } = this;
    if (kind === "semantic") {
      const { json, dot } = await server.call("atn.semanticNetwork", { uri: cursor.uri }, token);
      if (json.nodes.length === 0)
        throw new Error(
          "The semantic network is empty. A GATN grammar builds it as it parses sentences.",
        );
      return { title: "Semantic network", dot, links: {} };
    }
    const plain = { ...cursor, calls: kind === "calls" };
    const shown = this.parsePanel.shownIn(cursor.uri);
    // A run that the server has forgotten has no path to show.
    const withPath =
      shown && (await server.call("atn.graph", { ...plain, ...shown }, token).catch(() => null));
    return withPath ?? server.call("atn.graph", plain, token);
  }

  private async receive(message: FromDiagramPage | Ready): Promise<void> {
    switch (message.type) {
      case "ready":
        this.drawn = undefined;
        return this.refresh();
      case "kind":
        this.kind = message.kind;
        return this.refresh();
      case "turn":
        await this.context.globalState.update(ACROSS, !this.context.globalState.get(ACROSS));
        return this.refresh();
      case "reveal": {
        const place = this.drawn?.links[message.id];
        return place && this.spotlight.show(place, false, this.page?.panel.viewColumn);
      }
      case "export":
        return this.export();
    }
  }

  private async export(): Promise<void> {
    if (!this.drawn) return;
    const { svg, title } = this.drawn;
    const grammar = vscode.Uri.parse(this.cursor.uri);
    const name = `${
      title
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu)
        ?.join("-") ?? "network"
    }.svg`;
    const defaultUri =
      grammar.scheme === "file" ? vscode.Uri.joinPath(grammar, "..", name) : undefined;
    const uri = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } });
    if (uri) await vscode.workspace.fs.writeFile(uri, Buffer.from(svg));
  }
}

/** The innermost state or arc at the cursor. */
function linkAt({ uri, position }: Target, links: Record<string, Place>): string | null {
  const around = Object.entries(links)
    .filter(([, place]) => canonical(place.uri) === uri)
    .map(([id, place]) => ({ id, range: toLocation(place).range }))
    .filter(({ range }) => position && range.contains(toPosition(position)));
  return around.sort((a, b) => b.range.start.compareTo(a.range.start))[0]?.id ?? null;
}

function directed(dot: string, isAcross: boolean): string {
  // The server moves some loops under their states, which is in the way of arcs that run down.
  const body = isAcross
    ? dot
    : dot.replaceAll('tailport="s", headport="s"', 'tailport="w", headport="w"');
  return body.replace(/}\s*$/, `rankdir=${isAcross ? "LR" : "TB"}}`);
}
