// Places the nodes of a tree. There is no recursion, so depth does not matter.

import type { TreeNode } from "../src/protocol";

export interface PlacedNode extends TreeNode {
  /** The middle of the label. */
  x: number;
  width: number;
  parent: PlacedNode | undefined;
  children: PlacedNode[];
}

interface Slot extends PlacedNode {
  /** The width that the subtree needs, that its children need, and where the next child goes. */
  room: number;
  below: number;
  next: number;
  parent: Slot | undefined;
}

/** `measure` gives the width of a label, with the space around it. */
export function layOut(
  tree: TreeNode[],
  measure: (label: string) => number,
): { nodes: PlacedNode[]; width: number; levels: number } {
  const line: Slot[] = [];
  let levels = 0;
  const nodes = tree.map(({ label, depth }) => {
    const parent = line[depth - 1];
    const width = measure(label);
    const node: Slot = {
      label,
      depth,
      x: 0,
      width,
      parent,
      children: [],
      room: 0,
      below: 0,
      next: 0,
    };
    parent?.children.push(node);
    levels = Math.max(levels, depth + 1);
    return (line[depth] = node);
  });
  const upwards = nodes.toReversed();
  for (const node of upwards) {
    node.room = Math.max(node.width, node.below);
    if (node.parent) node.parent.below += node.room;
  }
  const top = { next: 0 };
  for (const node of nodes) {
    const parent = node.parent ?? top;
    node.x = parent.next + node.room / 2;
    node.next = node.x - node.below / 2;
    parent.next += node.room;
  }
  for (const node of upwards) {
    const [first, last] = [node.children[0], node.children.at(-1)];
    if (!first || !last) continue;
    // Midway between its outer children, as far as its own room allows.
    const slack = (node.room - node.width) / 2;
    node.x += Math.max(-slack, Math.min(slack, (first.x + last.x) / 2 - node.x));
  }
  return { nodes, width: top.next, levels };
}
