import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type * as vscode from "vscode";

const PATIENCE_MILLISECONDS = 60_000;
/** A trace that is playing goes back and forth between networks. */
const MOST_KEPT = 20;

/** Lays out one graph at a time. Asking for another abandons the one in hand. */
export class Layout implements vscode.Disposable {
  private worker: Worker | undefined;
  private pending: { dot: string; svg: Promise<string>; stop: AbortController } | undefined;
  private readonly kept = new Map<string, string>();

  constructor(private readonly script: string) {}

  async svg(dot: string): Promise<string> {
    const kept = this.kept.get(dot);
    if (kept) return kept;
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
      const [made] = (await once(worker, "message", { signal: stop.signal })) as [string];
      const svg = atFullSize(made);
      this.kept.set(dot, svg);
      for (const old of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(old);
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

/** Graphviz shrinks a drawing that it cannot squeeze into the width asked for. */
export function atFullSize(svg: string): string {
  const [shrinking = "", scale = 1] = /transform="scale\(([\d.]+) [\d.]+\)/.exec(svg) ?? [];
  const enlarged = (size: string) => size.replace(/[\d.]+/g, (n) => (+n / +scale).toFixed(2));
  return svg
    .replace(/<svg width="[^>]*viewBox="[^"]*"/, enlarged)
    .replace(shrinking, shrinking && 'transform="scale(1 1)');
}
