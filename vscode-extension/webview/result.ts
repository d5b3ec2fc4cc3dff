// The parses of a sentence, or why it has none.

import type { FromParsePage } from "../src/messages";
import type { Origin, ParseResult, Place } from "../src/protocol";
import { button, counted, html, section, toggle } from "./dom";
import { TreeView } from "./tree";

const SCROLL_BAR = 16;

type Send = (message: FromParsePage) => void;

/** A message that leads to its place in the source, if it has one. */
export function linked(text: string, place: Partial<Place> | undefined, send: Send): HTMLElement {
  const { uri, range } = place ?? {};
  const element = html("p", {}, text);
  if (uri && range) {
    const file = decodeURIComponent(uri.replace(/^.*\/|^untitled:/, ""));
    const reveal = () => send({ type: "reveal", place: { uri, range }, focus: false });
    const link = button(`${file}:${range.start.line + 1}`, "Show in the editor", reveal);
    link.className = "link";
    // The link says where, so a leading `path:line:column:` need not.
    element.replaceChildren(
      text.replace(new RegExp(`^.*?:${range.start.line + 1}:\\d+: `), ""),
      " ",
      link,
    );
  }
  return element;
}

export interface ResultListener {
  turned(): void;
  /** A node of the tree was clicked. */
  chose(origin: Origin): void;
  parseFromUsualStart(): void;
}

export class ResultView {
  readonly tree = new TreeView((origin) => this.listener.chose(origin));
  private readonly expectation = html("div", { class: "expectation" });
  private readonly exporter = button("Export", "Save or copy the tree", () =>
    this.send({ type: "export", parse: this.index }),
  );
  private readonly text = html("pre", { class: "value", tabindex: 0 });
  private readonly printed = html("pre", { class: "printed", title: "What the grammar printed" });
  private readonly explanation = html("div", { class: "explanation" });
  private readonly counter = html("span", { class: "counter" });
  private readonly previous = button("‹", "Previous parse", () => this.turn(-1));
  private readonly next = button("›", "Next parse", () => this.turn(1));
  private readonly chooser = html(
    "span",
    { class: "tools" },
    this.previous,
    this.counter,
    this.next,
  );
  private readonly zoom = html("span", { class: "tools" }, ...this.tree.canvas.buttons);
  private readonly asText = toggle("Text", "Show the parse as text", () => this.paint(true));
  private readonly why = toggle("Differences", "Show where the parses part", () =>
    this.paint(true),
  );
  readonly element = section(
    "Result",
    [this.chooser, this.why, this.zoom, this.asText, this.exporter],
    ...[this.expectation, this.printed, this.explanation, this.tree.canvas.element, this.text],
  );
  private result: ParseResult | undefined;
  /** Which parse is on show. */
  index = 0;

  constructor(
    private readonly send: Send,
    private readonly listener: ResultListener,
  ) {}

  show(result: ParseResult, again: boolean): void {
    const keepView =
      again && this.index < result.parses.length && this.index < (this.result?.parses.length ?? 0);
    this.result = result;
    this.index = keepView ? this.index : 0;
    this.printed.textContent = result.printed.trim();
    this.showExpectation(result);
    this.explain(result, again);
    this.element.hidden =
      result.parses.length + result.explanation.length === 0 &&
      !this.printed.textContent &&
      !result.expectation;
    this.paint(keepView);
  }

  private showExpectation({ expectation }: ParseResult): void {
    this.expectation.hidden = !expectation;
    if (!expectation) return;
    const { summary, details, verdict } = expectation;
    const lines = details.map((line) => html("div", { "data-sign": line.charAt(0) }, line));
    this.expectation.dataset.verdict = verdict;
    this.expectation.replaceChildren(
      linked(summary, expectation, this.send),
      html("pre", {}, ...lines),
    );
  }

  /** The cause, then what can be done about it, then the rest, folded. */
  private explain(result: ParseResult, again: boolean): void {
    const { explanation, parsesFrom, needsLexicon, unknownWords = [], fragments = [] } = result;
    const lines = (isDetail: boolean) =>
      explanation
        .filter(({ detail = false }) => detail === isDetail)
        .map((line) => linked(line.text, line, this.send));
    const offers: HTMLElement[] = [];
    const offer = (label: string, title: string, act: () => void) => {
      offers.push(button(label, title, act));
      offers.at(-1)?.classList.add("primary", "offer");
    };
    const add = () => this.send({ type: "words" });
    const guessed = "Each category is a guess from where the word stands";
    if (parsesFrom)
      offer(`Parse from ${parsesFrom}`, "Begin at the grammar's start", () =>
        this.listener.parseFromUsualStart(),
      );
    if (needsLexicon) {
      offer("Create a lexicon with these words", guessed, add);
      offer("Create an empty lexicon", "Make the file and open it", () =>
        this.send({ type: "lexicon" }),
      );
    } else if (unknownWords.length > 0)
      offer(`Add ${counted(unknownWords.length, "word")} to the lexicon`, guessed, add);
    const folded = (kind: string, summary: string, content: HTMLElement[]) => {
      const element = html("details", { class: kind }, html("summary", {}, summary), ...content);
      element.open = again && Boolean(this.explanation.querySelector(`.${kind}[open]`));
      return content.length > 0 ? [element] : [];
    };
    const rest = lines(true);
    const pieces = fragments.map((text) => html("pre", {}, text));
    this.explanation.replaceChildren(
      ...lines(false),
      ...offers,
      ...folded("rest", `${rest.length} more, less likely to matter`, rest),
      ...folded("fragments", `The sentence in ${counted(pieces.length, "fragment")}`, pieces),
    );
  }

  private turn(direction: number): void {
    const count = this.result?.parses.length ?? 1;
    this.index = (this.index + direction + count) % count;
    this.paint(false);
    this.listener.turned();
  }

  private paint(keepView: boolean): void {
    const { parses = [], trees = [] } = this.result ?? {};
    const tree = trees[this.index] ?? [];
    // An atom is no tree, and nor is the list of strings that a generating grammar pops.
    const isTree =
      tree.length > 1 && !tree.every(({ label, depth }) => depth < 2 && label.startsWith('"'));
    const isDrawn = isTree && this.asText.ariaPressed !== "true";
    this.counter.textContent = `${this.index + 1} of ${parses.length}`;
    this.chooser.hidden = parses.length < 2;
    this.asText.hidden = this.exporter.hidden = !isTree;
    this.why.hidden = parses.length < 2 || !this.explanation.hasChildNodes();
    this.explanation.hidden = !this.why.hidden && this.why.ariaPressed !== "true";
    this.zoom.hidden = this.tree.canvas.element.hidden = !isDrawn;
    this.text.textContent = isDrawn ? "" : (parses[this.index] ?? "");
    this.tree.canvas.element.style.flexBasis = `${this.tree.show(tree, keepView) + SCROLL_BAR}px`;
  }
}
