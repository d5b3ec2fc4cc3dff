// The parses of a sentence, or why it has none.

import type { FromParsePage } from "../src/messages";
import type { ParseResult, Place } from "../src/protocol";
import { button, html, section, toggle } from "./dom";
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

export class ResultView {
  private readonly tree = new TreeView();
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
    [this.chooser, this.why, this.zoom, this.asText],
    ...[this.printed, this.explanation, this.tree.canvas.element, this.text],
  );
  private result: ParseResult | undefined;
  /** Which parse is on show. */
  index = 0;

  constructor(
    private readonly send: Send,
    private readonly turned: () => void,
  ) {}

  show(result: ParseResult, again: boolean): void {
    const keepView =
      again && this.index < result.parses.length && this.index < (this.result?.parses.length ?? 0);
    this.result = result;
    this.index = keepView ? this.index : 0;
    this.printed.textContent = result.printed.trim();
    this.explanation.replaceChildren(
      ...result.explanation.map((line) => linked(line.text, line, this.send)),
    );
    this.element.hidden =
      result.parses.length + result.explanation.length === 0 && !this.printed.textContent;
    this.paint(keepView);
  }

  private turn(direction: number): void {
    const count = this.result?.parses.length ?? 1;
    this.index = (this.index + direction + count) % count;
    this.paint(false);
    this.turned();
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
    this.asText.hidden = !isTree;
    this.why.hidden = parses.length < 2 || !this.explanation.hasChildNodes();
    this.explanation.hidden = !this.why.hidden && this.why.ariaPressed !== "true";
    this.zoom.hidden = this.tree.canvas.element.hidden = !isDrawn;
    this.text.textContent = isDrawn ? "" : (parses[this.index] ?? "");
    this.tree.canvas.element.style.flexBasis = `${this.tree.show(tree, keepView) + SCROLL_BAR}px`;
  }
}
