import assert from "node:assert/strict";
import { test } from "node:test";
import { layOut } from "../webview/treeLayout";

const measure = (label: string) => label.length * 10;

test("a parent stands midway over its children", () => {
  const tree = [
    { label: "S", depth: 0 },
    { label: "AA", depth: 1 },
    { label: "BBBB", depth: 1 },
  ];
  const { nodes, width, levels } = layOut(tree, measure);
  assert.deepEqual([nodes.map(({ x }) => x), width, levels], [[25, 10, 40], 60, 2]);
});

test("labels never overlap or leave the picture", () => {
  let seed = 7;
  const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;
  let depth = 0;
  const tree = Array.from({ length: 2000 }, (_, index) => {
    depth = index === 0 ? 0 : Math.max(1, depth + 1 - random(3));
    return { label: "x".repeat(1 + random(12)), depth };
  });
  const { nodes, width } = layOut(tree, measure);
  const edges: number[] = [];
  for (const node of nodes) {
    assert.ok(node.x - node.width / 2 >= (edges[node.depth] ?? 0));
    edges[node.depth] = node.x + node.width / 2;
  }
  assert.ok(Math.max(...edges) <= width);
});

test("a tree 100,000 deep", () => {
  const tree = Array.from({ length: 100_000 }, (_, depth) => ({ label: "S", depth }));
  const { width, levels } = layOut(tree, measure);
  assert.deepEqual([width, levels], [10, 100_000]);
});
