// A trace as foldable rows. Lines are fetched a page at a time, when they are needed.

import type { TraceLine, TracePage } from "../src/protocol";

export const PAGE_LINES = 2000;

/** A run of hidden lines, with the row of the line that follows it. */
interface Gap {
  start: number;
  end: number;
  row: number;
}

export class Outline {
  readonly total: number;
  private readonly pages = new Map<number, TraceLine[]>();
  private readonly requests = new Map<number, Promise<void>>();
  /** For each folded line, the index of the first line after those that it hides. */
  private readonly folds = new Map<number, number>();
  private gaps: Gap[] = [];

  constructor(
    first: TracePage,
    private readonly fetch: (offset: number) => Promise<TracePage>,
  ) {
    this.total = first.total;
    if (first.lines.length >= Math.min(PAGE_LINES, first.total)) this.pages.set(0, first.lines);
  }

  get rows(): number {
    const last = this.gaps.at(-1);
    return last ? last.row + this.total - last.end : this.total;
  }

  /** The line at an index, if its page has come. */
  line(index: number): TraceLine | undefined {
    return this.pages.get(Math.floor(index / PAGE_LINES))?.[index % PAGE_LINES];
  }

  async load(index: number): Promise<TraceLine | undefined> {
    const page = Math.floor(index / PAGE_LINES);
    if (index >= 0 && index < this.total && !this.pages.has(page)) {
      const request =
        this.requests.get(page) ??
        this.fetch(page * PAGE_LINES).then(({ lines }) => void this.pages.set(page, lines));
      this.requests.set(page, request);
      await request;
    }
    return this.line(index);
  }

  indexAt(row: number): number {
    const gap = this.lastGap((each) => each.row <= row);
    return gap ? gap.end + row - gap.row : row;
  }

  /** A hidden line has the row of the line that hides it. */
  rowOf(index: number): number {
    const gap = this.lastGap((each) => each.start <= index);
    return gap ? gap.row + Math.max(index - gap.end, -1) : index;
  }

  /** Whether deeper lines follow. Both this line and the next must have been loaded. */
  canFold(index: number): boolean {
    return (this.line(index + 1)?.depth ?? -1) > (this.line(index)?.depth ?? Infinity);
  }

  isFolded(index: number): boolean {
    return this.folds.has(index);
  }

  hiddenBy(index: number): number {
    return (this.folds.get(index) ?? index + 1) - index - 1;
  }

  async fold(index: number): Promise<void> {
    const depth = (await this.load(index))?.depth ?? Infinity;
    const end = await this.seek(index, 1, (line) => line.depth <= depth);
    if (end > index + 1) this.folds.set(index, end);
    this.findGaps();
  }

  async foldAll(): Promise<void> {
    const pages = Math.ceil(this.total / PAGE_LINES);
    await Promise.all(Array.from({ length: pages }, (_, page) => this.load(page * PAGE_LINES)));
    const open: { index: number; depth: number }[] = [];
    for (let index = 0; index <= this.total; index++) {
      const depth = this.line(index)?.depth ?? -1;
      for (let top = open.at(-1); top && top.depth >= depth; top = open.at(-1)) {
        if (index > top.index + 1) this.folds.set(top.index, index);
        open.pop();
      }
      open.push({ index, depth });
    }
    this.findGaps();
  }

  unfold(index: number): void {
    this.folds.delete(index);
    this.findGaps();
  }

  /** Opens the folds that hide a line. */
  expose(index: number): void {
    for (const [start, end] of this.folds)
      if (start < index && index < end) this.folds.delete(start);
    this.findGaps();
  }

  unfoldAll(): void {
    this.folds.clear();
    this.findGaps();
  }

  /** The nearest shallower line above, or this one if there is none. */
  async parentOf(index: number): Promise<number> {
    const depth = (await this.load(index))?.depth ?? 0;
    const parent = depth > 0 ? await this.seek(index, -1, (line) => line.depth < depth) : -1;
    return parent < 0 ? index : parent;
  }

  /** The next line that passes the test, or the index just beyond the trace. */
  async seek(from: number, direction: 1 | -1, test: (line: TraceLine) => boolean): Promise<number> {
    for (let index = from + direction; ; index += direction) {
      const line = this.line(index) ?? (await this.load(index));
      if (!line || test(line)) return index;
    }
  }

  private findGaps(): void {
    this.gaps = [];
    for (const [index, end] of [...this.folds].sort(([a], [b]) => a - b)) {
      const last = this.gaps.at(-1) ?? { end: 0, row: 0 };
      const start = index + 1;
      if (index >= last.end) this.gaps.push({ start, end, row: last.row + start - last.end });
    }
  }

  /** `test` holds for the gaps up to some point, and for none after. */
  private lastGap(test: (gap: Gap) => boolean): Gap | undefined {
    let [low, high] = [0, this.gaps.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const gap = this.gaps[middle];
      if (gap && test(gap)) low = middle + 1;
      else high = middle;
    }
    return this.gaps[low - 1];
  }
}
