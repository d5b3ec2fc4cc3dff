// What a grammar that keeps state has heard before the sentence on show.

import type { Turn } from "../src/protocol";
import { button, counted, html, section } from "./dom";

export class DialogueView {
  private readonly length = html("span", { class: "note so-far" });
  private readonly turns = html("ol", {
    class: "turns",
    tabindex: 0,
    "aria-label": "Earlier turns",
  });
  readonly element: HTMLElement;

  constructor(reset: () => void) {
    const tools = [this.length, button("Reset", "Forget all that has been said", reset)];
    this.element = section("Dialogue", tools, this.turns);
    this.element.hidden = true;
    new ResizeObserver(() => this.showLatest()).observe(this.turns);
  }

  /** Without `turns`, the grammar holds no dialogue. */
  show(turns: Turn[] | undefined): void {
    this.element.hidden = !turns;
    this.length.textContent = turns?.length
      ? counted(turns.length, "earlier turn")
      : "nothing said before";
    this.turns.replaceChildren(...(turns ?? []).map(row));
    this.showLatest();
  }

  private showLatest(): void {
    this.turns.scrollTop = this.turns.scrollHeight;
  }
}

function row({ sentence, status, reply }: Turn): HTMLElement {
  const answer = status === "parsed" ? inWords(reply) : status;
  return html(
    "li",
    { "data-status": status },
    html("span", {}, sentence),
    html("span", { class: "reply", title: answer }, answer),
  );
}

/** A generating grammar pops a list of strings, which reads better as a sentence. */
function inWords(reply: string): string {
  return /^\(("[^"\\]*" ?)+\)$/.test(reply) ? reply.slice(1, -1).replaceAll('"', "") : reply;
}
