// The sentence, with a marker at the word that a step is reading.

import type { TraceLine } from "../src/protocol";
import { html } from "./dom";

export class Tape {
  private readonly marker = html("div", { class: "marker", hidden: "" });
  private readonly caption = html("span", { class: "caption" });
  private readonly words = html("div", { class: "words" });
  readonly element = html("div", { class: "tape" }, this.words, this.caption);
  private cells: HTMLElement[] = [];
  private line: TraceLine | undefined;

  /** `chose` is told which word was clicked. */
  constructor(private readonly chose: (position: number) => void) {
    new ResizeObserver(() => this.place()).observe(this.words);
  }

  show(words: string[]): void {
    this.cells = [...words, "end"].map((word, position) => {
      const cell = html(
        "button",
        { type: "button", tabindex: -1, title: "Go to the next step here" },
        word,
      );
      cell.addEventListener("click", () => this.chose(position));
      return cell;
    });
    this.words.replaceChildren(this.marker, ...this.cells);
    this.mark(undefined, undefined);
  }

  /** `before` is the line above, which tells whether the search has just gone back. */
  mark(line: TraceLine | undefined, before: TraceLine | undefined): void {
    const position = line?.position ?? 0;
    this.line = line;
    const previous = before?.position ?? position;
    const givenUp = previous - position;
    const isBack = givenUp > 0 || line?.happening === "failed";
    this.element.classList.toggle("back", isBack);
    this.cells.forEach((cell, index) => {
      cell.classList.toggle("read", index < position);
      cell.classList.toggle("unread", index >= position && index < previous);
      cell.ariaCurrent = line && index === position ? "step" : null;
    });
    const doing = givenUp > 0 ? "back to " : isBack ? "no way on from " : "";
    this.caption.textContent = line ? doing + line.state : "";
    this.place();
  }

  /** Underlines the words of a constituent. */
  span([from, to]: [number, number] = [0, 0]): void {
    this.cells.forEach((cell, index) =>
      cell.classList.toggle("within", index >= from && index < to),
    );
  }

  private place(): void {
    const { line, cells, marker, words } = this;
    const cell = line && cells[Math.min(line.position, cells.length - 1)];
    marker.hidden = !cell;
    if (!cell) return;
    marker.style.translate = `${cell.offsetLeft}px ${cell.offsetTop}px`;
    marker.style.width = `${cell.offsetWidth}px`;
    marker.style.height = `${cell.offsetHeight}px`;
    words.scrollTop = cell.offsetTop - (words.clientHeight - cell.offsetHeight) / 2;
  }
}
