// Puts the parts together and gives them their commands.

import * as vscode from "vscode";
import { Debugger } from "./debug";
import { DiagramPanel } from "./diagramPanel";
import { cursorOf, grammarEditor, Spotlight, toLocation, toPosition } from "./editors";
import { Examples } from "./examples";
import { whenWanted } from "./foreignFiles";
import { fixAll, SHOW_RULE, showRule } from "./findings";
import { generate } from "./generate";
import { newGrammar } from "./newGrammar";
import { ParsePanel } from "./parsePanel";
import type { Place, Position, Target } from "./protocol";
import { Sentences } from "./sentences";
import { Server } from "./server";
import { StatusItem } from "./status";
import { inNotification, messageOf } from "./text";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const spotlight = new Spotlight();
  const sentences = new Sentences(context.workspaceState, server);
  const parsePanel = new ParsePanel(context, server, sentences, spotlight);
  const diagram = new DiagramPanel(context, server, parsePanel, spotlight);
  const debug = new Debugger(server, sentences, parsePanel);
  const walkthrough = `${context.extension.id}#start`;

  context.subscriptions.push(
    spotlight,
    new StatusItem(server),
    whenWanted(() => void server.started()),
    new Examples(server, (target) => debug.start(target)),
    vscode.debug.registerDebugConfigurationProvider("atn", debug),
    vscode.debug.registerDebugAdapterDescriptorFactory("atn", debug),
    vscode.languages.registerEvaluatableExpressionProvider("atn", debug),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("atn.python")) await server.restart();
    }),
    vscode.commands.registerCommand("atn.restartServer", () => server.restart()),
    vscode.commands.registerCommand("atn.showLog", () => server.log.show()),
    vscode.commands.registerCommand("atn.newGrammar", () => newGrammar(server).catch(complain)),
    vscode.commands.registerCommand("atn.openWalkthrough", () =>
      vscode.commands.executeCommand("workbench.action.openWalkthrough", walkthrough, true),
    ),
    vscode.commands.registerCommand("atn.fixAllHere", () => fixAll(server).catch(complain)),
    vscode.commands.registerCommand(SHOW_RULE, (rule: string) =>
      showRule(server, rule).catch(complain),
    ),
    grammarCommand("atn.generateHere", async (target) => {
      const picked = await generate(server, target);
      if (picked) await vscode.commands.executeCommand("atn.parseHere", picked);
    }),
    vscode.commands.registerCommand("atn.showReferences", showReferences),
    grammarCommand("atn.parseHere", async (target) => {
      const complete = await sentences.complete(target, "Parse");
      if (complete) parsePanel.parse(complete);
    }),
    grammarCommand("atn.debugHere", (target) => debug.start(target)),
    grammarCommand("atn.debug", (target) => debug.start(target)),
    grammarCommand("atn.showDiagram", (target) => diagram.show(target, "network")),
    grammarCommand("atn.showCallGraph", (target) => diagram.show(target, "calls")),
    grammarCommand("atn.showSemanticNetwork", (target) => diagram.show(target, "semantic")),
    grammarCommand("atn.resetDialogue", async ({ uri }) => {
      await parsePanel.reset(uri);
      diagram.refresh();
      vscode.window.setStatusBarMessage("The dialogue has been reset.", 4000);
    }),
    grammarCommand("atn.extendHere", async (target) => {
      const pattern = await vscode.window.showInputBox({
        title: "Extend the network at the cursor",
        prompt: "A word stands for itself, &name for a network, and (:cat n) for any arc.",
        placeHolder: "show me (:cat det) &np",
      });
      if (pattern) await server.call("atn.extend", { ...target, pattern });
    }),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** A code lens passes its target. A menu passes a URI or nothing, and means the cursor. */
function grammarCommand(name: string, act: (target: Target) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (argument?: Target | vscode.Uri) => {
    try {
      const isGiven = argument && "uri" in argument;
      await act(
        isGiven
          ? argument
          : cursorOf(grammarEditor(argument instanceof vscode.Uri ? argument : undefined)),
      );
    } catch (error) {
      complain(error);
    }
  });
}

function complain(error: unknown): void {
  void vscode.window.showErrorMessage(inNotification(messageOf(error)));
}

function showReferences(at: { uri: string; position: Position; locations: Place[] }): unknown {
  const where = [vscode.Uri.parse(at.uri), toPosition(at.position), at.locations.map(toLocation)];
  return vscode.commands.executeCommand("editor.action.showReferences", ...where);
}
