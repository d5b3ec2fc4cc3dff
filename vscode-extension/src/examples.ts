// A grammar's examples in the Test Explorer, with the arcs that they take as coverage.

import * as vscode from "vscode";
import { canonical, fileName, isGrammar, onDidEdit, toLocation } from "./editors";
import { Latest } from "./latest";
import type { ArcCount, ExampleResult, Target } from "./protocol";
import type { Server } from "./server";
import { inLabel, inTerminal, messageOf } from "./text";

const GRAMMAR_FILES = "**/*.{atn,hgsl}";
const EDIT_PAUSE_MILLISECONDS = 400;

export class Examples implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("atn", "ATN examples");
  private readonly targets = new WeakMap<vscode.TestItem, Target>();
  private readonly arcs = new WeakMap<vscode.FileCoverage, vscode.StatementCoverage[]>();
  private readonly subscriptions: { dispose(): unknown }[];

  constructor(
    private readonly server: Server,
    debug: (target: Target) => Promise<void>,
  ) {
    const { controller } = this;
    const { Run, Debug, Coverage } = vscode.TestRunProfileKind;
    controller.resolveHandler = controller.refreshHandler = () => this.discover();
    controller.createRunProfile("Run", Run, (request, token) => this.run(request, token), true);
    const coverage = controller.createRunProfile(
      "Cover arcs",
      Coverage,
      (r, t) => this.run(r, t),
      true,
    );
    coverage.loadDetailedCoverage = (_, file) => Promise.resolve(this.arcs.get(file) ?? []);
    const debugFirst = async (request: vscode.TestRunRequest) => {
      const [example] = [...this.chosen(request).values()].flat();
      const target = example && this.targets.get(example);
      if (target) await debug(target);
    };
    controller.createRunProfile("Debug", Debug, debugFirst, true);

    const latest = new Latest();
    const edited = new Set<vscode.TextDocument>();
    const readEdited = async () => {
      const documents = [...edited];
      edited.clear();
      for (const document of documents) await this.read(document.uri);
    };
    const readSoon = (document: vscode.TextDocument) => {
      if (!isGrammar(document) || document.isUntitled) return;
      edited.add(document);
      latest.run(readEdited, EDIT_PAUSE_MILLISECONDS);
    };
    const files = vscode.workspace.createFileSystemWatcher(GRAMMAR_FILES);
    this.subscriptions = [
      controller,
      latest,
      files,
      files.onDidCreate((uri) => this.read(uri)),
      files.onDidChange((uri) => this.read(uri)),
      files.onDidDelete((uri) => controller.items.delete(uri.toString())),
      onDidEdit(readSoon),
      vscode.workspace.onDidOpenTextDocument(readSoon),
      vscode.workspace.onDidCloseTextDocument(readSoon),
      server.onDidRestart(() => this.discover()),
    ];
    vscode.workspace.textDocuments.forEach(readSoon);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async discover(): Promise<void> {
    const found = await vscode.workspace.findFiles(
      GRAMMAR_FILES,
      "**/{node_modules,.*,site-packages}/**",
    );
    const known = children(this.controller.items).map(({ id }) => id);
    for (const uri of new Set([...found.map(String), ...known]))
      await this.read(vscode.Uri.parse(uri));
  }

  /** Brings one file's items up to date. A file that cannot be read has none. */
  private async read(uri: vscode.Uri): Promise<void> {
    const { controller } = this;
    const id = uri.toString();
    const all = await this.server.call("atn.examples", { uri: id }).catch(() => []);
    const examples = all.filter((example) => canonical(example.uri) === id);
    if (examples.length === 0) return controller.items.delete(id);

    const file =
      controller.items.get(id) ?? controller.createTestItem(id, inLabel(fileName(id)), uri);
    const folder = vscode.workspace.asRelativePath(uri).slice(0, -fileName(id).length - 1);
    file.description = folder;
    controller.items.add(file);
    // An example keeps its identity, and so its last result, when lines are added above it.
    const seen = new Map<string, number>();
    const items = examples.map((example) => {
      const label = (example.mustParse ? "" : "*") + example.sentence;
      const count = (seen.get(label) ?? 0) + 1;
      seen.set(label, count);
      const key = JSON.stringify([label, count]);
      const item = file.children.get(key) ?? controller.createTestItem(key, inLabel(label), uri);
      item.range = toLocation(example).range;
      this.targets.set(item, {
        uri: id,
        position: example.range.start,
        sentence: example.sentence,
      });
      return item;
    });
    file.children.replace(items);
  }

  /** The examples that a request means, by file. */
  private chosen({
    include,
    exclude = [],
  }: vscode.TestRunRequest): Map<vscode.TestItem, vscode.TestItem[]> {
    const chosen = new Map<vscode.TestItem, vscode.TestItem[]>();
    for (const file of children(this.controller.items)) {
      const means = (items: readonly vscode.TestItem[], example: vscode.TestItem) =>
        items.includes(file) || items.includes(example);
      const examples = children(file.children).filter(
        (example) => (!include || means(include, example)) && !means(exclude, example),
      );
      if (examples.length > 0) chosen.set(file, examples);
    }
    return chosen;
  }

  private async run(
    request: vscode.TestRunRequest,
    token: vscode.CancellationToken,
  ): Promise<void> {
    const run = this.controller.createTestRun(request);
    // The last edit may have moved the examples.
    if (!request.include) await this.discover();
    for (const { uri } of this.chosen(request).keys()) if (uri) await this.read(uri);
    const arcs: ArcCount[] = [];
    for (const [file, examples] of this.chosen(request)) {
      if (token.isCancellationRequested) break;
      arcs.push(...(await this.runFile(run, file, examples, token)));
    }
    if (request.profile?.kind === vscode.TestRunProfileKind.Coverage) this.cover(run, arcs);
    run.end();
  }

  private async runFile(
    run: vscode.TestRun,
    file: vscode.TestItem,
    examples: vscode.TestItem[],
    token: vscode.CancellationToken,
  ): Promise<ArcCount[]> {
    const byLine = new Map(examples.map((example) => [example.range?.start.line ?? 0, example]));
    for (const example of examples) run.started(example);
    try {
      const argument = { uri: file.id, lines: [...byLine.keys()] };
      const { results, arcs } = await this.server.call("atn.test", argument, token);
      for (const result of results) {
        const example = canonical(result.uri) === file.id && byLine.get(result.range.start.line);
        if (example) report(run, example, result);
      }
      return arcs;
    } catch (error) {
      for (const example of examples) {
        if (token.isCancellationRequested) run.skipped(example);
        else run.errored(example, new vscode.TestMessage(messageOf(error)));
      }
      return [];
    }
  }

  /** Grammars may share a file, so the counts of each arc are added up. */
  private cover(run: vscode.TestRun, arcs: ArcCount[]): void {
    const files = new Map<string, Map<string, vscode.StatementCoverage>>();
    for (const arc of arcs) {
      const counts = files.get(arc.uri) ?? new Map<string, vscode.StatementCoverage>();
      const key = JSON.stringify(arc.range);
      const count = Number(counts.get(key)?.executed ?? 0) + arc.count;
      files.set(
        arc.uri,
        counts.set(key, new vscode.StatementCoverage(count, toLocation(arc).range)),
      );
    }
    for (const [uri, counts] of files) {
      const details = [...counts.values()];
      const file = vscode.FileCoverage.fromDetails(vscode.Uri.parse(uri), details);
      this.arcs.set(file, details);
      run.addCoverage(file);
    }
  }
}

function report(run: vscode.TestRun, example: vscode.TestItem, result: ExampleResult): void {
  const { passed, message = "", expected, actual } = result;
  const sentence = example.label;
  if (result.verdict === "known") {
    run.appendOutput(inTerminal(`${sentence}\n${message}\n`), toLocation(result), example);
    return run.skipped(example);
  }
  run.appendOutput(
    inTerminal(passed ? `passed: ${sentence}\n` : `FAILED: ${sentence}\n${message}\n`),
  );
  if (passed) return run.passed(example);
  const failure =
    expected && actual && expected !== actual
      ? vscode.TestMessage.diff(message, expected, actual)
      : new vscode.TestMessage(message);
  failure.location = toLocation(result);
  run.failed(example, failure);
}

function children(items: vscode.TestItemCollection): vscode.TestItem[] {
  return [...items].map(([, item]) => item);
}
