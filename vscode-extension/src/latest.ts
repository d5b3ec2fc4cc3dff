import * as vscode from "vscode";

/** Runs one task at a time: starting or scheduling another cancels the one before. */
export class Latest implements vscode.Disposable {
  private source: vscode.CancellationTokenSource | undefined;
  private timer: NodeJS.Timeout | undefined;

  run(task: (token: vscode.CancellationToken) => Promise<void>, afterMilliseconds = 0): void {
    this.cancel();
    const { token } = (this.source = new vscode.CancellationTokenSource());
    this.timer = setTimeout(() => void task(token), afterMilliseconds);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.source?.cancel();
  }

  dispose(): void {
    this.cancel();
  }
}
