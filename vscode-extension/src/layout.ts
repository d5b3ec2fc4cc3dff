import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type * as vscode from "vscode";

const PATIENCE_MILLISECONDS = 60_000;

/** Lays out one graph at a time. Asking for another abandons the one in hand. */
export class Layout implements vscode.Disposable {
  private worker: Worker | undefined;
  private pending: { dot: string; svg: Promise<string>; stop: AbortController } | undefined;
  private last: { dot: string; svg: string } | undefined;

  constructor(private readonly script: string) {}

  async svg(dot: string): Promise<string> {
    if (this.last?.dot === dot) return this.last.svg;
    if (this.pending?.dot !== dot) {
      if (this.pending) this.dispose();
      const stop = new AbortController();
      this.pending = { dot, stop, svg: this.render(dot, stop) };
    }
    return this.pending.svg;
  }

  dispose(): void {
    this.pending?.stop.abort();
    void this.worker?.terminate();
    this.worker = this.pending = undefined;
  }

  private async render(dot: string, stop: AbortController): Promise<string> {
    const worker = (this.worker ??= new Worker(this.script));
    const timer = setTimeout(() => stop.abort(), PATIENCE_MILLISECONDS);
    try {
      worker.postMessage(dot);
      const [svg] = (await once(worker, "message", { signal: stop.signal })) as [string];
      this.last = { dot, svg };
      if (this.worker === worker) this.pending = undefined;
      return svg;
    } catch (error) {
      const gaveUp = stop.signal.aborted;
      if (this.worker === worker) this.dispose();
      throw gaveUp ? new Error("This graph is too large to lay out in a minute.") : error;
    } finally {
      clearTimeout(timer);
    }
  }
}
