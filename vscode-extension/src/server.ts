// The language server's process, and typed calls of its commands.

import * as vscode from "vscode";
import {
  ExecuteCommandRequest,
  LanguageClient,
  MessageType,
  RevealOutputChannelOn,
  ShowMessageNotification,
  State,
  type ShowMessageParams,
} from "vscode-languageclient/node";
import { LANGUAGES } from "./editors";
import { linkToPreview, SHOW_RULE } from "./findings";
import { choosePython, NO_PYTHON } from "./interpreter";
import { NewLines } from "./newLines";
import type { Commands, Target } from "./protocol";
import { ISOLATED } from "./python";
import { inNotification, messageOf } from "./text";

export interface Launch {
  command: string;
  args: string[];
  options: { cwd: string };
}

export function editorSettings(): object {
  return JSON.parse(JSON.stringify(vscode.workspace.getConfiguration("atn"))) as object;
}

export class Server {
  readonly log = vscode.window.createOutputChannel("ATN", { log: true });
  private readonly restarted = new vscode.EventEmitter<void>();
  readonly onDidRestart = this.restarted.event;
  private readonly stateChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.stateChanged.event;
  state: "starting" | "running" | "stopped" = "starting";
  private readonly newLines = new NewLines();
  private python: string | undefined;
  private client: Promise<LanguageClient | undefined> | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.restarted, this.stateChanged, this.newLines);
  }

  /** It is started when first needed, as another program's `.lex` file activates us too. */
  started(): Promise<LanguageClient | undefined> {
    return (this.client ??= this.start());
  }

  async call<Name extends keyof Commands>(
    command: Name,
    argument: Commands[Name][0],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name][1]> {
    const client = await this.started();
    if (!client)
      throw new Error(this.python ? "The ATN language server is not running." : NO_PYTHON);
    const params = { command, arguments: [argument] };
    const result: unknown = await client.sendRequest(ExecuteCommandRequest.type, params, token);
    return result;
  }

  async debugAdapter(): Promise<Launch> {
    await this.started();
    return this.launch("debug");
  }

  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
    this.restarted.fire();
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
  }

  private launch(what: "server" | "debug"): Launch {
    if (!this.python) throw new Error(NO_PYTHON);
    const args = [...ISOLATED, this.context.asAbsolutePath("launch.py"), what];
    return { command: this.python, args, options: { cwd: this.context.extensionPath } };
  }

  private enter(state: Server["state"]): void {
    this.state = state;
    this.stateChanged.fire();
  }

  private async start(): Promise<LanguageClient | undefined> {
    this.enter("starting");
    const client = await this.connect();
    this.enter(client ? "running" : "stopped");
    // The client starts the server again by itself after a crash, a few times.
    client?.onDidChangeState(({ newState }) => {
      if (newState === State.Starting) this.enter("starting");
      else this.enter(newState === State.Running ? "running" : "stopped");
    });
    return client;
  }

  private async connect(): Promise<LanguageClient | undefined> {
    this.python = await choosePython(this.context.extensionPath);
    if (!this.python) return undefined;
    this.log.info(`Python: ${this.python}`);
    const client = new LanguageClient("atn", "ATN language server", this.launch("server"), {
      documentSelector: LANGUAGES.flatMap((language) => [
        { language, scheme: "file" },
        { language, scheme: "untitled" },
      ]),
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- the server takes pushed settings
      synchronize: { configurationSection: "atn" },
      initializationOptions: () => ({
        ...editorSettings(),
        clientCommands: ["atn.debug", "atn.showReferences"],
      }),
      middleware: {
        provideOnTypeFormattingEdits: (document, position, key, options, _, next) => {
          const { token } = new vscode.CancellationTokenSource();
          this.newLines.indent(document, position.line, async (line) =>
            next(document, new vscode.Position(line, 0), key, options, token),
          );
          return [];
        },
        handleDiagnostics: (uri, diagnostics, next) => {
          diagnostics.forEach(linkToPreview);
          next(uri, diagnostics);
        },
        // For a lens or code action the server would open plain text; a panel is better.
        executeCommand: (command, args, next): unknown => {
          if (command === "atn.explainRule")
            return vscode.commands.executeCommand(SHOW_RULE, (args[0] as { rule: string }).rule);
          return command === "atn.parse"
            ? vscode.commands.executeCommand("atn.parseHere", args[0] as Target)
            : next(command, args);
        },
      },
    });
    client.onNotification(ShowMessageNotification.type, showMessage);
    try {
      await client.start();
      return client;
    } catch {
      return undefined; // the client has logged the cause and told the user
    }
  }
}

function showMessage({ type, message }: ShowMessageParams): void {
  const text = inNotification(message);
  if (type === MessageType.Error) void vscode.window.showErrorMessage(text);
  else if (type === MessageType.Warning) void vscode.window.showWarningMessage(text);
  else void vscode.window.showInformationMessage(text);
}
