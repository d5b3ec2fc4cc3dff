// The extension's side of the parse panel: it asks the server, and asks again after each edit.

import * as vscode from "vscode";
import { canonical, fileName, onDidEdit, type Spotlight } from "./editors";
import { Latest } from "./latest";
import type { FromParsePage, Question, Ready, ToParsePage } from "./messages";
import { Page } from "./page";
import type { Place, Target, TraceLine } from "./protocol";
import type { Sentences } from "./sentences";
import type { Server } from "./server";
import { messageOf } from "./text";

const EDIT_PAUSE_MILLISECONDS = 400;
const MOST_PARSES = 100;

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
  private answer: ToParsePage = { type: "running" };

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly sentences: Sentences,
    private readonly spotlight: Spotlight,
  ) {}

  /** `target` is complete: see `Sentences.complete`. */
  parse({ uri, sentence = "", start = "" }: Target): void {
    this.uri = canonical(uri);
    this.page ??= this.open();
    this.page.panel.title = `Parse: ${fileName(uri)}`;
    this.page.show();
    this.ask({ ...this.question, sentence, start });
  }

  /** What was last parsed with this grammar, while the panel is open. */
  lastTarget(uri: string): Target | undefined {
    const { sentence, start } = this.question;
    const applies = this.page && this.uri === canonical(uri);
    return applies ? { uri, sentence, start: start || undefined } : undefined;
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

  private ask(question: Question, again = false): void {
    this.question = question;
    this.sentences.remember(this.uri, question.sentence);
    this.postQuestion();
    this.run(again);
  }

  private run(again: boolean, afterMilliseconds = 0): void {
    const { uri, question } = this;
    const argument = {
      ...question,
      uri,
      start: question.start || undefined,
      most: MOST_PARSES,
      again,
    };
    this.spotlight.clear();
    const task = async (token: vscode.CancellationToken) => {
      this.setAnswer({ type: "running" });
      try {
        const result = await this.server.call("atn.parse", argument, token);
        if (token.isCancellationRequested) return;
        this.setAnswer({ type: "result", result, again });
        this.files = new Set(
          [uri, ...new Set(result.trace.map((line) => line.uri))].map(canonical),
        );
        this.setShown(typeof result.run === "number" ? { run: result.run, parse: 0 } : undefined);
      } catch (error) {
        if (!token.isCancellationRequested)
          this.setAnswer({ type: "failure", message: messageOf(error) });
      }
    };
    this.latest.run(task, afterMilliseconds);
  }

  private async receive(message: FromParsePage | Ready): Promise<void> {
    switch (message.type) {
      case "ready":
        this.postQuestion();
        return this.page?.post(this.answer);
      case "parse":
        return this.ask(message.question, message.again);
      case "stop":
        this.latest.cancel();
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
      // The server forgets old runs, so these two may fail. The page then says so.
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
    this.page?.post(answer);
  }

  private setShown(shown: ShownParse | undefined): void {
    this.shown = shown;
    this.stepped.fire(undefined);
    this.changed.fire();
  }
}
