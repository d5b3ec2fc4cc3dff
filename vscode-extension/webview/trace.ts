// The list of steps. Only the rows in sight are elements, so its length does not matter.

import type { TraceLine } from "../src/protocol";
import { counted, html } from "./dom";
import type { Outline } from "./outline";
import type { Playable } from "./player";

const ROW_HEIGHT = 20;
const INDENT = 12;
/** Deeper levels are numbered instead of being indented further. */
const DEEPEST_INDENT = 10;
const SPARE_ROWS = 10;
const KINDS: [RegExp, string][] = [
  [/^(failing|arc .* fails:)|( does not match .*| is false)$/, "failure"],
  [/^(pushing|pop )/, "level"],
  [/^(setting|sending|lifting|holding)/, "register"],
];

export interface TraceListener {
  /** `open` asks for the keyboard to move to the source. */
  chose(line: TraceLine, before: TraceLine | undefined, open: boolean): void;
  /** The user has taken over, or with `isToggle` has asked to play or pause. */
  interrupted(isToggle: boolean): void;
  failed(): void;
}

export class TraceView implements Playable {
  private readonly rows = html("div", { class: "rows" });
  private readonly extent = html("div", { class: "extent" }, this.rows);
  readonly element = html(
    "div",
    { class: "steps", role: "tree", tabindex: 0, "aria-label": "Trace" },
    this.extent,
  );
  private outline: Outline | undefined;
  private selected: number | undefined;

  constructor(private readonly listener: TraceListener) {
    const { element } = this;
    new ResizeObserver(() => this.paint()).observe(element);
    element.addEventListener("scroll", () => this.paint());
    element.addEventListener("keydown", (event) => this.onKey(event));
    element.addEventListener("click", (event) => this.onClick(event));
  }

  show(outline: Outline | undefined, keepView: boolean): void {
    this.outline = outline;
    this.selected = undefined;
    if (!keepView) this.element.scrollTo(0, 0);
    this.paint();
  }

  async step(direction: 1 | -1): Promise<boolean> {
    const { outline } = this;
    const row = this.selectedRow + direction;
    if (!outline || row < 0 || row >= outline.rows) return false;
    return this.attempt(() => this.select(outline, outline.indexAt(row)));
  }

  rewind(): void {
    this.selected = undefined;
  }

  isAtEnd(): boolean {
    return this.selectedRow + 1 === this.outline?.rows;
  }

  private get selectedRow(): number {
    return this.selected === undefined ? -1 : (this.outline?.rowOf(this.selected) ?? -1);
  }

  foldAll(): void {
    this.change((outline) => outline.foldAll());
  }

  unfoldAll(): void {
    this.change((outline) => outline.unfoldAll());
  }

  /** Chooses the next line that passes the test, going round to the top if need be. */
  selectNext(test: (line: TraceLine) => boolean): void {
    this.change(async (outline) => {
      let index = await outline.seek(this.selected ?? -1, 1, test);
      if (index >= outline.total) index = await outline.seek(-1, 1, test);
      if (index >= outline.total) return;
      outline.expose(index);
      this.paint();
      await this.select(outline, index);
    });
  }

  /** Does something that may have to wait for lines, then paints. False if they never came. */
  private async attempt(act: (outline: Outline) => unknown): Promise<boolean> {
    const { outline } = this;
    if (!outline) return false;
    try {
      await act(outline);
    } catch {
      if (outline === this.outline) this.listener.failed();
      return false;
    }
    this.paint();
    return true;
  }

  private change(act: (outline: Outline) => unknown): void {
    void this.attempt(act);
  }

  private paint(): void {
    const { element, outline } = this;
    const count = outline?.rows ?? 0;
    this.extent.style.height = `${count * ROW_HEIGHT}px`;
    const first = Math.max(0, Math.floor(element.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const last = Math.min(
      count,
      first + Math.ceil(element.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS,
    );
    const rows: HTMLElement[] = [];
    const missing: number[] = [];
    for (let row = first; outline && row < last; row++) {
      const index = outline.indexAt(row);
      rows.push(this.row(outline, index));
      missing.push(
        ...[index, index + 1].filter((each) => each < outline.total && !outline.line(each)),
      );
    }
    this.rows.style.top = `${first * ROW_HEIGHT}px`;
    this.rows.replaceChildren(...rows);
    if (this.selected === undefined) element.removeAttribute("aria-activedescendant");
    else element.setAttribute("aria-activedescendant", `line-${this.selected}`);
    if (missing.length > 0)
      this.change((each) => Promise.all(missing.map((index) => each.load(index))));
  }

  private row(outline: Outline, index: number): HTMLElement {
    const line = outline.line(index);
    if (!line) return html("div", { class: "row loading" }, "…");
    const { text, depth } = line;
    const kind = KINDS.find(([pattern]) => pattern.test(text))?.[1] ?? "";
    const attributes = { id: `line-${index}`, "data-index": index, role: "treeitem", title: text };
    const twisty = html("span", { class: "twisty" });
    // The word is drawn by the style sheet, so that it is not taken for a part of the line.
    const word = html("span", { class: "word", "data-word": line.word, title: line.word });
    const row = html("div", { ...attributes, class: `row ${kind}` }, word, twisty);
    row.classList.toggle("moved", line.position !== outline.line(index - 1)?.position);
    row.ariaLevel = String(depth + 1);
    row.ariaSelected = String(index === this.selected);
    twisty.style.marginLeft = `${Math.min(depth, DEEPEST_INDENT) * INDENT}px`;
    if (depth > DEEPEST_INDENT) row.append(html("span", { class: "note" }, `[${depth}]`));
    row.append(html("span", { class: "text" }, text));
    if (outline.canFold(index)) row.ariaExpanded = String(!outline.isFolded(index));
    if (outline.isFolded(index))
      row.append(html("span", { class: "note" }, counted(outline.hiddenBy(index), "step")));
    return row;
  }

  private async select(outline: Outline, index: number, open = false): Promise<void> {
    const { element } = this;
    const top = outline.rowOf(index) * ROW_HEIGHT;
    this.selected = index;
    element.scrollTop = Math.min(
      top,
      Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight),
    );
    const line = await outline.load(index);
    const before = await outline.load(index - 1);
    if (line && outline === this.outline && index === this.selected)
      this.listener.chose(line, before, open);
  }

  private onClick(event: MouseEvent): void {
    const row =
      event.target instanceof Element && event.target.closest<HTMLElement>("[data-index]");
    if (!row) return;
    const index = Number(row.dataset.index);
    const isOnTwisty = event.target === row.querySelector(".twisty") && row.ariaExpanded !== null;
    this.listener.interrupted(false);
    this.change((outline) => {
      if (!isOnTwisty) return this.select(outline, index, event.detail > 1);
      return outline.isFolded(index) ? outline.unfold(index) : outline.fold(index);
    });
  }

  private onKey(event: KeyboardEvent): void {
    const { outline, selectedRow: row } = this;
    if (!outline || outline.rows === 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    const index = outline.indexAt(Math.max(row, 0));
    const page = Math.max(1, Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1);
    const go = (to: number) =>
      this.select(outline, outline.indexAt(Math.max(0, Math.min(to, outline.rows - 1))));
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => go(row + 1),
      ArrowUp: () => go(row - 1),
      PageDown: () => go(row + page),
      PageUp: () => go(row - page),
      Home: () => go(0),
      End: () => go(Infinity),
      Enter: () => this.select(outline, index, true),
      ArrowRight: () => (outline.isFolded(index) ? outline.unfold(index) : go(row + 1)),
      ArrowLeft: async () =>
        outline.canFold(index) && !outline.isFolded(index)
          ? outline.fold(index)
          : this.select(outline, await outline.parentOf(index)),
    };
    const action = actions[event.key];
    if (!action && event.key !== " ") return;
    event.preventDefault();
    this.listener.interrupted(!action);
    if (action) this.change(action);
  }
}
