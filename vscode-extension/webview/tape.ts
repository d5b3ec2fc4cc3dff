// The sentence, with a marker at the word that a step is reading.

import type { TraceLine } from "../src/protocol";
import { button, html } from "./dom";

/** Of a longer sentence, only so many words around the marker are elements. */
const MOST_WORDS = 100;

export class Tape {
  private readonly marker = html("div", { class: "marker", hidden: "" });
  private readonly caption = html("span", { class: "caption" });
  private readonly strip = html("div", { class: "words" });
  readonly element = html("div", { class: "tape" }, this.strip, this.caption);
  private words: string[] = [];
  /** By position in the sentence. */
  private readonly cells = new Map<number, HTMLElement>();
  private position: number | undefined;

  /** `chose` is told which word was clicked. */
  constructor(private readonly chose: (position: number) => void) {
    new ResizeObserver(() => this.place()).observe(this.strip);
  }

  show(words: string[]): void {
    this.words = [...words, "end"];
    this.cells.clear();
    this.mark(undefined, undefined);
  }

  /** `before` is the line above, which tells whether the search has just gone back. */
  mark(line: TraceLine | undefined, before: TraceLine | undefined): void {
    const position = Math.max(0, Math.min(line?.position ?? 0, this.words.length - 1));
    const previous = Math.min(before?.position ?? position, this.words.length - 1);
    const isBack = previous > position || line?.happening === "failed";
    this.position = line && position;
    if (!this.cells.has(position)) this.fill(Math.max(0, position - MOST_WORDS / 2));
    this.element.classList.toggle("back", isBack);
    for (const [index, cell] of this.cells) {
      cell.classList.toggle("read", index < position);
      cell.classList.toggle("unread", index >= position && index < previous);
      cell.ariaCurrent = index === this.position ? "step" : null;
    }
    const doing = previous > position ? "back to " : isBack ? "no way on from " : "";
    this.caption.textContent = line ? doing + line.state : "";
    this.place();
  }

  /** Underlines the words of a constituent. */
  span([from, to]: [number, number] = [0, 0]): void {
    for (const [index, cell] of this.cells)
      cell.classList.toggle("within", index >= from && index < to);
  }

  private fill(first: number): void {
    this.cells.clear();
    for (const [offset, word] of this.words.slice(first, first + MOST_WORDS).entries()) {
      const position = first + offset;
      const cell = button(word, "Go to the next step at this word", () => this.chose(position));
      cell.tabIndex = -1;
      cell.classList.toggle("end", position === this.words.length - 1);
      this.cells.set(position, cell);
    }
    this.strip.replaceChildren(this.marker, ...this.cells.values());
  }

  private place(): void {
    const { marker, strip } = this;
    const cell = this.cells.get(this.position ?? -1);
    marker.hidden = !cell;
    if (!cell) return;
    marker.style.translate = `${cell.offsetLeft}px ${cell.offsetTop}px`;
    marker.style.width = `${cell.offsetWidth}px`;
    marker.style.height = `${cell.offsetHeight}px`;
    strip.scrollTop = cell.offsetTop - (strip.clientHeight - cell.offsetHeight) / 2;
  }
}
