// A parse tree. Only the nodes in sight are drawn.

import type { Origin, TreeNode } from "../src/protocol";
import { Canvas, type Box } from "./canvas";
import { svg } from "./dom";
import { layOut, type PlacedNode } from "./treeLayout";

const LEVEL_HEIGHT = 42;
const LABEL_HEIGHT = 18;
const LABEL_GAP = 12;
const MARGIN = 12;
const LONGEST_LABEL = 40;
const ALIKE = 80;
const LEGIBLE_SCALE = 0.7;
/** Zoomed out beyond this many nodes, labels are specks, and only the branches are drawn. */
const MOST_LABELS = 1500;

export class TreeView {
  readonly canvas = new Canvas(LEGIBLE_SCALE, (view) => this.paint(view));
  private readonly ruler = document.createElement("canvas").getContext("2d");
  private nodes: PlacedNode[] = [];
  private origins: Origin[] = [];
  /** The trace's step, and the node that it made or is working on. */
  private step: number | undefined;
  private current: number | undefined;
  private clicked: number | undefined;
  private view: Box | undefined;

  /** `chose` is told where a node that was clicked came from. */
  constructor(chose: (origin: Origin) => void) {
    this.canvas.picture.addEventListener("click", ({ target }) => {
      const node = target instanceof SVGElement ? target.dataset.node : undefined;
      const origin = this.origins[Number(node)];
      if (!origin) return;
      this.clicked = Number(node);
      chose(origin);
    });
    this.canvas.element.role = "img";
    this.canvas.element.ariaLabel = "Parse tree. The Text button shows it as text.";
  }

  /** Gives the height of the drawing at its full size. */
  show(tree: TreeNode[], keepView: boolean): number {
    const { ruler } = this;
    if (ruler) ruler.font = `600 13px ${getComputedStyle(document.body).fontFamily}`;
    const measure = (label: string) =>
      (ruler?.measureText(shortened(label)).width ?? 0) + LABEL_GAP;
    const { nodes, width, levels } = layOut(tree, measure);
    // A view is kept for the same tree with small changes, whose root is then where it was.
    const isAlike = keepView && Math.abs((nodes[0]?.x ?? 0) - (this.nodes[0]?.x ?? 0)) < ALIKE;
    this.nodes = nodes;
    this.origins = [];
    this.step = this.current = undefined;
    const height = (levels - 1) * LEVEL_HEIGHT + LABEL_HEIGHT;
    const home = isAlike ? undefined : { x: MARGIN + (nodes[0]?.x ?? 0), y: 0 };
    this.canvas.resize(width + 2 * MARGIN, height + 2 * MARGIN, home);
    return height + 2 * MARGIN;
  }

  link(origins: Origin[]): void {
    this.origins = origins.length === this.nodes.length ? origins : [];
    this.canvas.element.classList.toggle("linked", this.origins.length > 0);
  }

  /** Fades what is not built yet, and marks the node that a step concerns. Gives its origin. */
  follow(step: number | undefined): Origin | undefined {
    this.step = step;
    this.current = step === undefined ? undefined : this.nodeAt(step);
    this.clicked = undefined;
    const node = this.nodes[this.current ?? -1];
    if (node) {
      const [x, y] = topOf(node);
      this.canvas.reveal({ x: x - node.width / 2, y, width: node.width, height: LABEL_HEIGHT });
    }
    if (this.view) this.paint(this.view);
    return this.origins[this.current ?? -1];
  }

  /** The highest node made by this step, or else by the deepest level that is open at it. */
  private nodeAt(step: number): number | undefined {
    const { origins, clicked } = this;
    if (origins[clicked ?? -1]?.step === step) return clicked;
    const open = origins.findLast(({ pushed, popped }) => pushed <= step && step <= popped);
    const made = [step, open?.popped].map((each) => origins.findIndex((o) => o.step === each));
    return made.find((index) => index >= 0);
  }

  private paint(view: Box): void {
    this.view = view;
    const isInSight = (left: number, right: number, y: number) =>
      right >= view.x &&
      left <= view.x + view.width &&
      y + LEVEL_HEIGHT >= view.y &&
      y - LEVEL_HEIGHT <= view.y + view.height;
    const branches: string[] = [];
    const toCome: string[] = [];
    const labelled: [PlacedNode, number][] = [];
    const isToCome = (index: number) => (this.origins[index]?.step ?? -1) > (this.step ?? Infinity);
    const unbuilt = new Set(this.nodes.filter((_, index) => isToCome(index)));
    for (const [index, node] of this.nodes.entries()) {
      const [x, y] = topOf(node);
      if (isInSight(x - node.width / 2, x + node.width / 2, y)) labelled.push([node, index]);
      if (!node.parent) continue;
      const [fromX, fromY] = topOf(node.parent);
      if (isInSight(Math.min(x, fromX), Math.max(x, fromX), y)) {
        (unbuilt.has(node.parent) ? toCome : branches).push(
          `M${fromX} ${fromY + (node.parent.label ? LABEL_HEIGHT : 0)}L${x} ${y}`,
        );
      }
    }
    const labels =
      labelled.length > MOST_LABELS
        ? []
        : labelled.map(([node, index]) => {
            const element = label(node, index);
            element.classList.toggle("to-come", unbuilt.has(node));
            element.classList.toggle("current", index === this.current);
            return element;
          });
    const current = this.nodes[this.current ?? -1];
    this.canvas.picture.replaceChildren(
      svg("path", { class: "branches", d: branches.join("") }),
      svg("path", { class: "branches to-come", d: toCome.join("") }),
      ...(current ? [halo(current)] : []),
      ...labels,
    );
  }
}

function topOf(node: PlacedNode): [number, number] {
  return [MARGIN + node.x, MARGIN + node.depth * LEVEL_HEIGHT];
}

function halo(node: PlacedNode): SVGElement {
  const [x, y] = topOf(node);
  const { width } = node;
  return svg("rect", { class: "halo", x: x - width / 2, y, width, height: LABEL_HEIGHT, rx: 3 });
}

function label(node: PlacedNode, index: number): SVGElement {
  const [x, y] = topOf(node);
  const kind = node.children.length > 0 ? "phrase" : "word";
  const text = shortened(node.label);
  const whole = text === node.label ? [] : [svg("title", {}, node.label)];
  return svg(
    "text",
    { class: kind, "data-node": index, x, y: y + LABEL_HEIGHT / 2 },
    text,
    ...whole,
  );
}

function shortened(label: string): string {
  return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
}
