// The extension's side of the parse panel: it asks the server, and asks again after each edit.

import * as vscode from "vscode";
import { canonical, fileName, onDidEdit, type Spotlight } from "./editors";
import { Latest } from "./latest";
import type { FromParsePage, Question, Ready, ToParsePage } from "./messages";
import { Page } from "./page";
import type { ParseResult, Place, Target, TraceLine } from "./protocol";
import type { Sentences } from "./sentences";
import type { Server } from "./server";
import { messageOf } from "./text";
import { exportTree } from "./treeExport";

const EDIT_PAUSE_MILLISECONDS = 400;
const MOST_PARSES = 100;
/** If the whole result comes sooner than this, showing the first parse would only flicker. */
const FIRST_PARSE_MILLISECONDS = 150;

export interface TargetInDialogue extends Target {
  /** The sentences heard before it. */
  before?: string[];
}

/** The parse that is on show. */
export interface ShownParse {
  run: number;
  parse: number;
}

/** The row of the trace that is chosen, or that playing has reached. */
export interface CurrentStep extends TraceLine {
  run: number;
}

export class ParsePanel {
  private readonly stepped = new vscode.EventEmitter<CurrentStep | undefined>();
  readonly onDidChangeStep = this.stepped.event;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeParse = this.changed.event;
  private shown: ShownParse | undefined;
  /** The files that the parse on show is known to have run through. */
  private files = new Set<string>();
  private page: Page<ToParsePage, FromParsePage> | undefined;
  private readonly latest = new Latest();
  private uri = "";
  private question: Question = { sentence: "", start: "", all: true, arcs: false };
  private example: number | undefined;
  private answer: ToParsePage = { type: "running" };
  private result: ParseResult | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly sentences: Sentences,
    private readonly spotlight: Spotlight,
  ) {}

  /** `target` is complete: see `Sentences.complete`. */
  parse({ uri, sentence = "", start = "", example }: Target): void {
    this.uri = canonical(uri);
    this.page ??= this.open();
    this.page.panel.title = `Parse: ${fileName(uri)}`;
    this.page.show();
    this.example = example;
    this.ask({ ...this.question, sentence, start });
  }

  /** What was last parsed with this grammar, while the panel is open. */
  lastTarget(uri: string): TargetInDialogue | undefined {
    const applies = this.page && this.uri === canonical(uri) && this.question.sentence;
    return applies ? this.targetOf(this.question) : undefined;
  }

  /** Forgets a grammar's dialogue, and the last turn with it, or an edit would say that again. */
  async reset(uri: string): Promise<void> {
    const isShown = this.result?.dialogue && (this.uri === canonical(uri) || this.shownIn(uri));
    if (isShown) {
      this.latest.cancel();
      this.question = { ...this.question, sentence: "" };
      this.example = this.result = undefined;
    }
    await this.server.call("atn.reset", { uri });
    if (!isShown) return;
    this.postQuestion();
    this.setAnswer({ type: "reset" });
    this.setShown(undefined);
  }

  shownIn(uri: string): ShownParse | undefined {
    return this.files.has(canonical(uri)) ? this.shown : undefined;
  }

  /** Chooses a step by its number, or the next one at a state's name or an arc. */
  selectStep(wanted: number | Place): void {
    this.page?.post({ type: "select", wanted });
  }

  private open(): Page<ToParsePage, FromParsePage> {
    const page = new Page<ToParsePage, FromParsePage>(this.context, "parse", (m) =>
      this.receive(m),
    );
    const again = () => this.run(true, EDIT_PAUSE_MILLISECONDS);
    const files = vscode.workspace.createFileSystemWatcher(
      "**/{*.dic,*.lex,*.atn,*.hgsl,atn.toml}",
    );
    // An open file's changes arrive as edits.
    const changedOnDisk = (uri: vscode.Uri) => {
      const isOpen = vscode.workspace.textDocuments.some(
        (d) => d.uri.toString() === uri.toString(),
      );
      if (!isOpen || uri.path.endsWith(".toml")) again();
    };
    page.subscriptions.push(
      this.latest,
      files,
      files.onDidChange(changedOnDisk),
      files.onDidCreate(changedOnDisk),
      files.onDidDelete(changedOnDisk),
      onDidEdit(again),
      this.server.onDidRestart(again),
      vscode.workspace.onDidChangeConfiguration((e) => e.affectsConfiguration("atn") && again()),
      new vscode.Disposable(() => {
        this.page = undefined;
        this.spotlight.clear();
        this.setShown(undefined);
      }),
    );
    return page;
  }

  /** The sentence on show is its own turn over again. Any other is the next turn. */
  private targetOf({ sentence, start }: Question): TargetInDialogue {
    const target = { uri: this.uri, sentence, start: start || undefined };
    const isShown = sentence === this.question.sentence;
    if (isShown && this.example !== undefined) return { ...target, example: this.example };
    const before = this.result?.dialogue?.map((turn) => turn.sentence);
    if (!isShown) before?.push(this.question.sentence);
    return { ...target, before: before ?? [] };
  }

  private ask(question: Question, again = false): void {
    this.question = question;
    this.sentences.remember(this.uri, question.sentence);
    this.postQuestion();
    this.run(again);
  }

  private run(again: boolean, afterMilliseconds = 0): void {
    if (!this.question.sentence) return;
    this.spotlight.clear();
    const task = async (token: vscode.CancellationToken) => {
      this.setAnswer({ type: "running" });
      try {
        await this.search(again, token);
      } catch (error) {
        if (!token.isCancellationRequested)
          this.setAnswer({ type: "failure", message: messageOf(error) });
      }
    };
    this.latest.run(task, afterMilliseconds);
  }

  /** The first parse is the turn of the dialogue. The others and the trace are found aside. */
  private async search(again: boolean, token: vscode.CancellationToken): Promise<void> {
    const { uri, example } = this;
    const { sentence, start, all, arcs } = this.question;
    const asked = { uri, sentence, start: start || undefined, example, arcs };
    const show = (result: ParseResult, isPartial: boolean) => {
      if (token.isCancellationRequested) return;
      this.setAnswer({ type: "result", result, again, isPartial });
      again = true;
      if (isPartial) return this.setShown(undefined);
      this.files = new Set([uri, ...new Set(result.trace.map((line) => line.uri))].map(canonical));
      this.setShown(typeof result.run === "number" ? { run: result.run, parse: 0 } : undefined);
    };
    const first = await this.server.call("atn.parse", { ...asked, again, trace: false }, token);
    const hasMore = all && first.status === "parsed";
    if (first.run === null || (first.dialogue && !hasMore)) return show(first, false);
    if (token.isCancellationRequested) return;
    const timer = setTimeout(() => show(first, true), FIRST_PARSE_MILLISECONDS);
    const whole = await this.server
      .call("atn.parse", { ...asked, aside: true, all: hasMore, most: MOST_PARSES }, token)
      .finally(() => clearTimeout(timer));
    show({ ...whole, expectation: first.expectation }, false);
  }

  private async receive(message: FromParsePage | Ready): Promise<void> {
    switch (message.type) {
      case "ready":
        this.postQuestion();
        return this.page?.post(this.answer);
      case "parse":
        if (!message.again || message.question.sentence !== this.question.sentence)
          this.example = undefined;
        return this.ask(message.question, message.again);
      case "debug":
        return vscode.commands.executeCommand("atn.debug", this.targetOf(message.question));
      case "reset":
        return vscode.commands.executeCommand("atn.resetDialogue", { uri: this.uri });
      case "lexicon":
      case "words": {
        const command = message.type === "words" ? "atn.addWords" : "atn.createLexicon";
        // The lexicon is to open beside the panel, and not on top of it.
        await vscode.commands.executeCommand("workbench.action.focusFirstEditorGroup");
        await this.server.call(command, { uri: this.uri, sentence: this.question.sentence });
        return this.run(true);
      }
      case "export":
        return this.result && exportTree(this.server, this.uri, this.result, message.parse);
      case "stop":
        this.latest.cancel();
        if (this.answer.type === "result" && this.answer.isPartial) {
          // The first parse stays, and still gets its trace unless that is what was stopped.
          if (this.question.all) return this.ask({ ...this.question, all: false }, true);
          return this.setAnswer({ ...this.answer, again: true, isPartial: false });
        }
        return this.setAnswer({ type: "failure", message: "Stopped." });
      case "history": {
        const target = await this.sentences.ask(
          { uri: this.uri, start: this.question.start },
          "Parse",
        );
        if (target) this.parse(target);
        return;
      }
      case "chose":
        return this.setShown(this.shown && { ...this.shown, parse: message.parse });
      // The server forgets old runs, so these may fail. The page then does without, or says so.
      case "origins": {
        const { run, parse } = message;
        const origins = await this.server.call("atn.origins", { run, parse }).catch(() => []);
        return this.page?.post({ ...message, origins });
      }
      case "page": {
        const page = await this.server.call("atn.trace", message.query).catch(() => null);
        return this.page?.post({ ...message, page });
      }
      case "step": {
        const { run, line } = message;
        const { step } = line;
        this.stepped.fire({ ...line, run });
        const details = await this.server.call("atn.step", { run, step }).catch(() => null);
        return this.page?.post({ type: "step", run, step, details });
      }
      case "reveal":
        return this.spotlight.show(message.place, message.focus, this.page?.panel.viewColumn);
    }
  }

  private postQuestion(): void {
    const history = this.sentences.history(this.uri);
    this.page?.post({ type: "question", question: this.question, history });
  }

  private setAnswer(answer: ToParsePage): void {
    this.answer = answer;
    if (answer.type === "result") this.result = answer.result;
    this.page?.post(answer);
  }

  private setShown(shown: ShownParse | undefined): void {
    this.shown = shown;
    this.stepped.fire(undefined);
    this.changed.fire();
  }
}
