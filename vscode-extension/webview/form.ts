// The sentence box and its options.

import type { FromParsePage, Question } from "../src/messages";
import { button, checkbox, html } from "./dom";

export class Form {
  readonly element = html("form");
  private readonly sentence = html("input", {
    class: "sentence",
    placeholder: "A sentence (↑ and ↓ for earlier ones)",
    "aria-label": "Sentence",
    spellcheck: "false",
  });
  private readonly start = html("input", { class: "start", spellcheck: "false" });
  private readonly all = checkbox("All parses", "Go on searching after the first parse", () =>
    this.submit(true),
  );
  private readonly arcs = checkbox(
    "Trace arcs",
    "Trace each arc that is tried, and why it fails",
    () => this.submit(true),
  );
  /** What is being typed, then the earlier sentences. */
  private recalled: string[] = [];
  private position = 0;

  constructor(
    private readonly send: (message: FromParsePage) => void,
    status: HTMLElement,
  ) {
    const parse = button("Parse", "Parse the sentence (Enter)", () => this.submit());
    parse.className = "primary";
    const debug = button("Debug", "Step through the sentence in the debugger", () => {
      if (this.question.sentence) send({ type: "debug", question: this.question });
      else this.focus();
    });
    const history = button("History", "Earlier sentences and the grammar's examples", () =>
      send({ type: "history" }),
    );
    const start = html(
      "label",
      { title: "The state to start from. Clear it for the grammar's own." },
      "Start",
      this.start,
    );
    this.element.append(
      html("div", { class: "line" }, this.sentence, parse, debug, history),
      html("div", { class: "line options" }, status, start, this.all.label, this.arcs.label),
    );
    this.element.addEventListener("keydown", (event) => this.onKey(event));
  }

  show({ sentence, start, all, arcs }: Question, history: string[]): void {
    this.sentence.value = sentence;
    this.start.value = start;
    this.all.input.checked = all;
    this.arcs.input.checked = arcs;
    this.recalled = ["", ...history];
    this.position = this.recalled.indexOf(sentence);
  }

  focus(): void {
    this.sentence.focus();
  }

  showUsualStart(start: string): void {
    if (!this.start.value) this.start.placeholder = start;
  }

  parseFromUsualStart(sentence: string): void {
    this.sentence.value = sentence;
    this.start.value = "";
    this.submit(true);
  }

  private get question(): Question {
    return {
      sentence: this.sentence.value.trim(),
      start: this.start.value.trim(),
      all: this.all.input.checked,
      arcs: this.arcs.input.checked,
    };
  }

  /** `again` says that this is no new turn of a dialogue. */
  private submit(again = false): void {
    const { question } = this;
    if (question.sentence) this.send({ type: "parse", question, again });
    else this.focus();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing || !(event.target instanceof HTMLInputElement)) return;
    if (event.key === "Enter") this.submit();
    else if (event.target === this.sentence && event.key === "ArrowUp") this.recall(1);
    else if (event.target === this.sentence && event.key === "ArrowDown") this.recall(-1);
    else return;
    event.preventDefault();
  }

  private recall(direction: number): void {
    if (this.sentence.value !== this.recalled[this.position]) {
      this.recalled[0] = this.sentence.value;
      this.position = 0;
    }
    this.position = Math.max(0, Math.min(this.position + direction, this.recalled.length - 1));
    this.sentence.value = this.recalled[this.position] ?? "";
  }
}
