// Starts the debug adapter, and fills in what a launch configuration leaves out.

import * as vscode from "vscode";
import { cursorOf, fileName, grammarEditor } from "./editors";
import type { ParsePanel, TargetInDialogue } from "./parsePanel";
import type { Target } from "./protocol";
import type { Sentences } from "./sentences";
import { editorSettings, type Server } from "./server";

export class Debugger
  implements
    vscode.DebugConfigurationProvider,
    vscode.DebugAdapterDescriptorFactory,
    vscode.EvaluatableExpressionProvider
{
  constructor(
    private readonly server: Server,
    private readonly sentences: Sentences,
    private readonly parsePanel: ParsePanel,
  ) {}

  async start(target: TargetInDialogue): Promise<void> {
    requireFile(target);
    const found = await this.sentences.complete(target, "Debug");
    const complete = found && { ...found, before: target.before };
    const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.parse(target.uri));
    if (complete) await vscode.debug.startDebugging(folder, configurationFor(complete));
  }

  /** F5 with no launch.json gives an empty configuration. */
  async resolveDebugConfiguration(
    folder: vscode.WorkspaceFolder | undefined,
    given: vscode.DebugConfiguration,
  ): Promise<vscode.DebugConfiguration | undefined> {
    if (given.request) return given;
    const target = await this.targetOfF5();
    return target && { ...given, ...configurationFor(target) };
  }

  resolveDebugConfigurationWithSubstitutedVariables(
    folder: vscode.WorkspaceFolder | undefined,
    given: vscode.DebugConfiguration,
  ): vscode.DebugConfiguration {
    const { atnTarget, ...written } = given as vscode.DebugConfiguration & { atnTarget?: string };
    return {
      cwd: (folder ?? vscode.workspace.workspaceFolders?.[0])?.uri.fsPath,
      settings: editorSettings(),
      workspaceFolders: vscode.workspace.workspaceFolders?.map(({ uri }) => uri.fsPath),
      ...written,
      ...(atnTarget ? (JSON.parse(decodeURIComponent(atnTarget)) as object) : {}),
    };
  }

  async createDebugAdapterDescriptor(): Promise<vscode.DebugAdapterDescriptor> {
    const { command, args, options } = await this.server.debugAdapter();
    return new vscode.DebugAdapterExecutable(command, args, options);
  }

  /** VS Code's own guess stops at the `-` and `/` in a register's name. */
  provideEvaluatableExpression(
    document: vscode.TextDocument,
    position: vscode.Position,
  ): vscode.EvaluatableExpression | undefined {
    const word = document.getWordRangeAtPosition(position);
    return word && new vscode.EvaluatableExpression(word);
  }

  /** The example at the cursor, else the parse panel's sentence, else the first example. */
  private async targetOfF5(): Promise<TargetInDialogue | undefined> {
    const cursor = cursorOf(grammarEditor());
    const { uri } = requireFile(cursor);
    const examples = await this.server.call("atn.examples", { uri });
    const here = await this.sentences.at(cursor);
    if (here.example !== undefined) return here;
    const last = this.parsePanel.lastTarget(uri);
    if (last) return last;
    const [first] = examples;
    if (!first) return this.sentences.complete({ uri }, "Debug");
    return this.sentences.at({ uri: first.uri, position: first.range.start });
  }
}

function requireFile(target: Target): Target {
  if (!target.uri.startsWith("file:"))
    throw new Error("Save the grammar to a file before debugging it.");
  return target;
}

function configurationFor(target: TargetInDialogue): vscode.DebugConfiguration {
  const { uri, sentence, start, example, before } = target;
  const program = vscode.Uri.parse(uri).fsPath;
  const hasBreakpoint = vscode.debug.breakpoints.some(
    (point) =>
      point.enabled &&
      (!(point instanceof vscode.SourceBreakpoint) || point.location.uri.fsPath === program),
  );
  return {
    type: "atn",
    request: "launch",
    name: `Debug ${fileName(uri).replaceAll("$", "")}`,
    findMain: true,
    stopOnEntry: !hasBreakpoint,
    // VS Code expands `${command:…}` in every string of a configuration, so these travel encoded.
    atnTarget: encodeURIComponent(JSON.stringify({ program, sentence, start, example, before })),
  };
}
