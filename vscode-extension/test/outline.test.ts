import assert from "node:assert/strict";
import { test } from "node:test";
import { Outline, PAGE_LINES } from "../webview/outline";

function outlineOf(depths: number[]) {
  const start = { line: 0, character: 0 };
  const lines = depths.map((depth, step) => ({
    text: "",
    depth,
    step,
    happening: "entered",
    state: "S",
    position: 0,
    word: "",
    uri: "",
    range: { start, end: start },
  }));
  const page = (offset: number) => ({
    lines: lines.slice(offset, offset + PAGE_LINES),
    total: lines.length,
  });
  const fetched: number[] = [];
  const outline = new Outline(page(0), (offset) => {
    fetched.push(offset / PAGE_LINES);
    return Promise.resolve(page(offset));
  });
  const visible = () => Array.from({ length: outline.rows }, (_, row) => outline.indexAt(row));
  return { outline, fetched, visible };
}

test("a fold hides the deeper lines after it, and keeps the folds inside it", async () => {
  const { outline, visible } = outlineOf([0, 1, 2, 2, 1, 0, 2, 1]);
  await outline.fold(1);
  assert.deepEqual(visible(), [0, 1, 4, 5, 6, 7]);
  await outline.fold(0);
  await outline.fold(5);
  assert.deepEqual(visible(), [0, 5]);
  assert.deepEqual(
    [0, 3, 5, 7].map((index) => outline.rowOf(index)),
    [0, 0, 1, 1],
  );
  outline.unfold(0);
  assert.deepEqual(visible(), [0, 1, 4, 5]);
});

test("folding everything is the same as folding each line", async () => {
  const depths = Array.from({ length: 300 }, (_, index) => (index * index) % 7);
  const [all, each] = [outlineOf(depths), outlineOf(depths)];
  await all.outline.foldAll();
  for (const index of depths.keys()) await each.outline.fold(index);
  assert.ok(all.outline.rows < depths.length);
  assert.deepEqual(all.visible(), each.visible());
  all.outline.unfoldAll();
  assert.equal(all.outline.rows, depths.length);
});

test("a long trace fetches only the pages that are looked at, once each", async () => {
  const { outline, fetched } = outlineOf(Array<number>(100_000).fill(0));
  const [last] = await Promise.all([outline.load(99_999), outline.load(99_998)]);
  assert.equal(last?.step, 99_999);
  assert.deepEqual(fetched, [49]);
});

test("a fold and a parent reach across pages", async () => {
  const { outline, visible } = outlineOf([0, ...Array<number>(5000).fill(1), 0]);
  assert.equal(await outline.parentOf(5000), 0);
  await outline.fold(0);
  assert.deepEqual(visible(), [0, 5001]);
});
