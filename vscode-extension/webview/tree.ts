// A parse tree. Only the nodes in sight are drawn.

import type { TreeNode } from "../src/protocol";
import { Canvas, type Box } from "./canvas";
import { svg } from "./dom";
import { layOut, type PlacedNode } from "./treeLayout";

const LEVEL_HEIGHT = 42;
const LABEL_HEIGHT = 18;
const LABEL_GAP = 12;
const MARGIN = 12;
const LONGEST_LABEL = 40;
const LEGIBLE_SCALE = 0.7;
/** Zoomed out beyond this many nodes, labels are specks, and only the branches are drawn. */
const MOST_LABELS = 1500;

export class TreeView {
  readonly canvas = new Canvas(LEGIBLE_SCALE, (view) => this.paint(view));
  private readonly ruler = document.createElement("canvas").getContext("2d");
  private nodes: PlacedNode[] = [];

  constructor() {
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
    this.nodes = nodes;
    const height = (levels - 1) * LEVEL_HEIGHT + LABEL_HEIGHT;
    const home = keepView ? undefined : { x: nodes[0]?.x ?? 0, y: 0 };
    this.canvas.resize(width + 2 * MARGIN, height + 2 * MARGIN, home);
    return height + 2 * MARGIN;
  }

  private paint(view: Box): void {
    const isInSight = (left: number, right: number, y: number) =>
      right >= view.x &&
      left <= view.x + view.width &&
      y + LEVEL_HEIGHT >= view.y &&
      y - LEVEL_HEIGHT <= view.y + view.height;
    const branches: string[] = [];
    const labelled: PlacedNode[] = [];
    for (const node of this.nodes) {
      const [x, y] = topOf(node);
      if (isInSight(x - node.width / 2, x + node.width / 2, y)) labelled.push(node);
      if (!node.parent) continue;
      const [fromX, fromY] = topOf(node.parent);
      if (isInSight(Math.min(x, fromX), Math.max(x, fromX), y)) {
        branches.push(`M${fromX} ${fromY + (node.parent.label ? LABEL_HEIGHT : 0)}L${x} ${y}`);
      }
    }
    const labels = labelled.length > MOST_LABELS ? [] : labelled.map(label);
    this.canvas.picture.replaceChildren(
      svg("path", { class: "branches", d: branches.join("") }),
      ...labels,
    );
  }
}

function topOf(node: PlacedNode): [number, number] {
  return [MARGIN + node.x, MARGIN + node.depth * LEVEL_HEIGHT];
}

function label(node: PlacedNode): SVGElement {
  const [x, y] = topOf(node);
  const kind = node.children.length > 0 ? "phrase" : "word";
  const text = shortened(node.label);
  const whole = text === node.label ? [] : [svg("title", {}, node.label)];
  return svg("text", { class: kind, x, y: y + LABEL_HEIGHT / 2 }, text, ...whole);
}

function shortened(label: string): string {
  return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
}
