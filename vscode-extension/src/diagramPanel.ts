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
import type { DiagramChoices, DiagramKind } from "./messages";
import type { FromDiagramPage, Ready, ToDiagramPage } from "./messages";
import { Page } from "./page";
import type { CurrentStep, ParsePanel } from "./parsePanel";
import type { Graph, GraphOptions, Place, Position, Target } from "./protocol";
import type { Server } from "./server";
import { messageOf } from "./text";

const CURSOR_PAUSE_MILLISECONDS = 120;
const EDIT_PAUSE_MILLISECONDS = 400;
const CHOICES = "diagram choices";
/** Diagrams run downwards, as a side panel does. */
const USUAL_CHOICES: DiagramChoices = {
  kind: "network",
  isAcross: false,
  hasTests: true,
  depth: 1,
};

export class DiagramPanel {
  private page: Page<ToDiagramPage, FromDiagramPage> | undefined;
  private readonly latest = new Latest();
  private readonly layout: Layout;
  private choices: DiagramChoices;
  private width: number | undefined;
  private cursor: Target = { uri: "" };
  /** Followed in place of the cursor, until the user moves that. */
  private step: CurrentStep | undefined;
  /** Where steps have put the cursor. The news of that may come after the next step. */
  private readonly steppedTo = new Set<string>();
  /** The PUSH arcs that were opened, for going back. */
  private opened: Place[] = [];
  private drawn: (Graph & { svg: string }) | undefined;
  /** Stays on show while the cursor is between networks. Empty means the start. */
  private network = "";
  private drawings = 0;
  private hasParted = false;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly parsePanel: ParsePanel,
    private readonly spotlight: Spotlight,
  ) {
    this.layout = new Layout(context.asAbsolutePath("dist/layoutWorker.js"));
    this.choices = { ...USUAL_CHOICES, ...context.globalState.get(CHOICES, {}) };
    parsePanel.onDidChangeStep((step) => this.followStep(step));
  }

  show(cursor: Target, kind: DiagramKind): void {
    this.cursor = cursor;
    this.choices.kind = kind;
    if (!cursor.position || !this.steppedTo.has(spot(cursor.position))) this.step = undefined;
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
    page.subscriptions.push(
      this.latest,
      this.layout,
      vscode.window.onDidChangeActiveTextEditor((editor) => this.followCursor(editor)),
      vscode.window.onDidChangeTextEditorSelection((e) => this.followCursor(e.textEditor, e.kind)),
      vscode.window.tabGroups.onDidChangeTabs(() => void this.partFromParsePanel()),
      onDidEdit(() => {
        this.step = undefined;
        this.opened = [];
        this.refresh(EDIT_PAUSE_MILLISECONDS);
      }),
      page.panel.onDidChangeViewState(() => this.refresh()),
      this.parsePanel.onDidChangeParse(() => this.refresh()),
      this.server.onDidRestart(() => this.refresh()),
      new vscode.Disposable(() => {
        this.page = this.drawn = undefined;
        this.opened = [];
        this.network = "";
        this.hasParted = false;
        this.spotlight.clear();
      }),
    );
    return page;
  }

  /** The two follow each other, so one must not hide the other. After that, the user arranges. */
  private async partFromParsePanel(): Promise<void> {
    const isShared = vscode.window.tabGroups.all.some(
      (group) => holds(group, "atn.parse") && holds(group, "atn.diagram"),
    );
    const editor = vscode.window.visibleTextEditors.find(({ document }) => isGrammar(document));
    if (this.hasParted || !isShared || !editor) return;
    this.hasParted = true;
    const focusEditor = () => vscode.window.showTextDocument(editor.document, editor.viewColumn);
    await focusEditor();
    await vscode.commands.executeCommand("workbench.action.newGroupBelow");
    const below = vscode.window.tabGroups.all.find(({ tabs }) => tabs.length === 0);
    this.page?.panel.reveal(below?.viewColumn, true);
    await focusEditor();
  }

  private followCursor(editor?: vscode.TextEditor, cause?: vscode.TextEditorSelectionChangeKind) {
    if (!editor || !isGrammar(editor.document)) return;
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    this.cursor = cursorOf(editor);
    const isByHand = cause === Keyboard || cause === Mouse;
    if (this.step && !isByHand && this.steppedTo.has(spot(editor.selection.active))) return;
    this.step = undefined;
    this.refresh(CURSOR_PAUSE_MILLISECONDS);
  }

  private followStep(step: CurrentStep | undefined): void {
    this.step = step;
    if (!step) return this.steppedTo.clear();
    this.steppedTo.add(spot(step.range.start));
    // A drawing in hand catches up by itself. To cancel it would starve a quick trace of all.
    if (this.drawings === 0) this.refresh();
  }

  private async draw(token: vscode.CancellationToken): Promise<void> {
    const { step } = this;
    const isWanted = () => !token.isCancellationRequested;
    this.page?.post({ type: "choices", choices: this.choices, canGoBack: this.opened.length > 0 });
    this.drawings++;
    try {
      const graph = await this.graph(token);
      if (!isWanted()) return;
      const svg = graph.svg ?? (await this.layout.svg(graph.dot));
      if (!isWanted()) return;
      const { title, entry, marker } = graph;
      if (svg !== this.drawn?.svg) {
        const [links, opens] = [Object.keys(graph.links), Object.keys(graph.opens)];
        const isRailroad = graph.svg !== undefined;
        this.page?.post({ type: "diagram", title, svg, links, opens, entry, isRailroad });
      }
      this.drawn = { ...graph, svg };
      this.network = graph.network ?? this.network;
      if (marker && step) this.page?.post({ type: "step", marker, text: step.text });
      else this.page?.post({ type: "cursor", id: linkAt(this.cursor, graph.links) });
    } catch (error) {
      if (!isWanted()) return;
      this.drawn = undefined;
      this.page?.post({ type: "failure", message: messageOf(error) });
    } finally {
      if (--this.drawings === 0 && this.step && this.step !== step) this.refresh();
    }
  }

  private async graph(token: vscode.CancellationToken): Promise<Graph> {
    const { server, cursor, step, network, width } = this;
    const { kind, isAcross, hasTests, depth } = this.choices;
    if (kind === "semantic") {
      const { json, dot } = await server.call("atn.semanticNetwork", { uri: cursor.uri }, token);
      if (json.nodes.length === 0)
        throw new Error(
          "The semantic network is empty. A GATN grammar builds it as it parses sentences.",
        );
      return { title: "Semantic network", dot, links: {}, opens: {}, entry: null, network: null };
    }
    const shown = this.parsePanel.shownIn(cursor.uri);
    const isStepping = shown && step;
    const plain: Target & GraphOptions = {
      uri: cursor.uri,
      ...(kind !== "all" && { network, position: isStepping ? undefined : cursor.position }),
      ...(kind === "calls" && { calls: true, depth: depth || undefined }),
      // A call graph has many networks to a rank, so it is narrower when it runs across.
      direction: isAcross === (kind === "calls") ? "down" : "across",
      tests: hasTests,
      width,
    };
    // A run that the server has forgotten has no path to show.
    const inRun = shown && { ...plain, ...shown, step: step?.step };
    const withPath = inRun && (await server.call("atn.graph", inRun, token).catch(() => null));
    return withPath ?? server.call("atn.graph", plain, token);
  }

  private async receive(message: FromDiagramPage | Ready): Promise<void> {
    switch (message.type) {
      case "ready":
        this.drawn = undefined;
        return this.refresh();
      case "width":
        this.width = message.width;
        return this.refresh(CURSOR_PAUSE_MILLISECONDS);
      case "choose":
        this.choices = { ...this.choices, ...message.choices };
        this.refresh();
        return this.context.globalState.update(CHOICES, this.choices);
      case "reveal": {
        const place = this.drawn?.links[message.id];
        const isInTrace = this.choices.kind !== "calls" && this.parsePanel.shownIn(this.cursor.uri);
        await this.goTo(place);
        return place && isInTrace ? this.parsePanel.selectStep(place) : undefined;
      }
      case "open": {
        const from = this.drawn?.links[message.id];
        if (from) this.opened.push(from);
        return this.goTo(this.drawn?.opens[message.id]);
      }
      case "back":
        return this.goTo(this.opened.pop());
      case "export":
        return this.export();
    }
  }

  private async goTo(place: Place | undefined): Promise<void> {
    if (!place) return;
    this.step = undefined;
    this.cursor = { uri: canonical(place.uri), position: place.range.start };
    this.refresh();
    await this.spotlight.show(place, false, this.page?.panel.viewColumn);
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

function spot({ line, character }: Position): string {
  return `${line}:${character}`;
}

function holds(group: vscode.TabGroup, viewType: string): boolean {
  return group.tabs.some(
    ({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(viewType),
  );
}
