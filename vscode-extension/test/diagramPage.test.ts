// The diagram's page in Chromium, with every shipped network as the server draws it.
// Each grammar's largest is photographed into test-output/diagrams/.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, before, test } from "node:test";
import { instance } from "@viz-js/viz";
import type { Browser, Page } from "playwright-core";
import { atFullSize } from "../src/layout";
import type { Drawing, ToDiagramPage } from "../src/messages";
import { route } from "../webview/route";
import { PYTHON, scratch } from "./support";
import { launchChromium } from "./workbench";

/** Half of a window of 1440×900, beside the explorer. */
const SIDE_PANEL = { width: 544, height: 800 };
const DRAW_ALL = `
import glob, json, os, sys
from atn_core.analysis.topology import Topology
from atn_core.diagrams.diagram import View
from atn_core.diagrams.dot import network_diagram
from atn_core.diagrams.groups import group_states
from atn_core.project.loader import load_grammar
drawn, view = [], View(is_picture=True, runs_down=True, has_tables=True, width=520)
for path in glob.glob("grammars/*.atn") + glob.glob("grammars/*.hgsl") + sys.argv[1:]:
    grammar = load_grammar(path)
    for group in group_states(grammar, Topology(grammar)):
        d = network_diagram(grammar, group.states[0], (), view)
        drawn.append(dict(file=os.path.basename(path), title=d.title, dot=d.dot, svg=d.svg,
                          entry=d.entry, links=list(d.links), opens=list(d.opens),
                          isRailroad=bool(d.svg)))
print(json.dumps(drawn))
`;
const ODD_WORDS = ['|"/>]|', "|<B>&LT;|", "|&#60;|", "|\\N\\\\|", "|É犬|"];
const THEMES = {
  light: "body { font: 13px sans-serif; background: #fff; --vscode-foreground: #333 }",
  dark: "body { font: 13px sans-serif; background: #1f1f1f; --vscode-foreground: #ccc }",
};

let browser: Browser;
let page: Page;
let drawings: (Drawing & { file: string; dot: string })[];

before(async () => {
  const options = { cwd: "..", encoding: "utf8", maxBuffer: 2 ** 26 } as const;
  const arcs = ODD_WORDS.map((word) => `(wrd ${word} t (to s))`).join(" ");
  const odd = `${scratch({ "odd.atn": `(s ${arcs} (pop t t))` })}/odd.atn`;
  drawings = JSON.parse(execFileSync(PYTHON, ["-c", DRAW_ALL, odd], options)) as typeof drawings;
  const graphviz = await instance();
  for (const each of drawings)
    each.svg ||= atFullSize(graphviz.renderString(each.dot, { format: "svg" }));
  browser = await launchChromium();
  page = await browser.newPage({ viewport: SIDE_PANEL });
  await page.setContent("<!DOCTYPE html><body></body>");
  await page.addStyleTag({ path: "dist/webview/diagram.css" });
  await page.addStyleTag({ content: THEMES.light });
  await page.evaluate("sent = []; acquireVsCodeApi = () => ({postMessage: (m) => sent.push(m)})");
  await page.addScriptTag({ path: "dist/webview/diagram.js" });
});
after(() => browser.close());

function post(message: ToDiagramPage): Promise<boolean> {
  return page.evaluate((data) => dispatchEvent(new MessageEvent("message", { data })), message);
}

async function show(file: string, title: string): Promise<Drawing> {
  const drawing = drawings.find((each) => each.file === file && each.title === title);
  assert.ok(drawing);
  await post({ type: "failure", message: "" });
  await post({ type: "diagram", ...drawing });
  return drawing;
}

/** Runs in the page. */
function collisions(): string[] {
  const found: string[] = [];
  const labels = [...document.querySelectorAll("svg [role=link]")]
    .filter((shape) => shape.ariaLabel)
    .map((shape) => {
      const texts = [...shape.querySelectorAll("text")].map((t) => t.getBoundingClientRect());
      return { shape, name: shape.ariaLabel, texts };
    });
  const isIn = (x: number, y: number, box: DOMRect) =>
    x > box.left + 1 && x < box.right - 1 && y > box.top + 2 && y < box.bottom - 2;
  const meet = (a: DOMRect, b: DOMRect) =>
    a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
  for (const [index, one] of labels.entries())
    for (const other of labels.slice(index + 1))
      if (one.texts.some((a) => other.texts.some((b) => meet(a, b))))
        found.push(`${one.name} meets ${other.name}`);
  for (const line of document.querySelectorAll<SVGPathElement>("svg path[d]:not(.halo)")) {
    if (line.closest(".node")) continue;
    const [toScreen, length] = [line.getScreenCTM() ?? undefined, line.getTotalLength()];
    // A railroad's box stands on its rail, and hides it.
    const others = labels.filter(({ shape }) => shape.parentNode !== line.parentNode);
    for (let along = 0; along < length; along += 6) {
      const { x, y } = line.getPointAtLength(along).matrixTransform(toScreen);
      const crossed = others.find(({ texts }) => texts.some((box) => isIn(x, y, box)));
      if (crossed) found.push(`a line crosses ${crossed.name}`);
    }
  }
  return [...new Set(found)];
}

test("no label of a shipped network meets another, or is crossed by a line", async () => {
  assert.ok(drawings.length > 50);
  for (const { file, title, links } of drawings) {
    await show(file, title);
    assert.equal(await page.locator("svg [role=link]").count(), links.length);
    assert.deepEqual(await page.evaluate(collisions), [], `${title} in ${file}`);
  }
});

test("CLAUSE can be read in a side panel without scrolling sideways, from its entry", async () => {
  const { entry } = await show("english.atn", "CLAUSE");
  const box = await page.locator(`#${entry}`).boundingBox();
  assert.equal(await page.locator(`#${entry} text`).textContent(), "CLAUSE:");
  assert.ok(box && box.x > 0 && box.y > 0 && box.x + box.width < SIDE_PANEL.width);
  assert.ok(box.y < SIDE_PANEL.height / 2);
  const sizes = await page
    .locator("svg text")
    .evaluateAll((texts: SVGTextElement[]) =>
      texts.map((text) => Number(text.getAttribute("font-size")) * (text.getScreenCTM()?.a ?? 0)),
    );
  assert.ok(Math.min(...sizes) >= 9.5, `the smallest text is ${Math.min(...sizes)} pixels`);
  const hidden = await page.locator(".canvas").evaluate((e) => e.scrollWidth - e.clientWidth);
  assert.ok(hidden <= 0, `${hidden} pixels are out of sight`);
});

test("a click on a PUSH opens its network, and with Shift shows the arc", async () => {
  for (const [file, title, label] of [
    ["english.atn", "CLAUSE", "1. PUSH np:"],
    ["technical.hgsl", "#NP", "#GERUND"],
  ] as const) {
    await show(file, title);
    const push = page.locator("text").getByText(label, { exact: true }).first();
    await push.click();
    await push.click({ modifiers: ["Shift"] });
    assert.deepEqual(await page.evaluate("sent.slice(-2).map((m) => m.type)"), ["open", "reveal"]);
  }
});

test("markup in a label stays text", async () => {
  await show("odd.atn", "S");
  const labels = ODD_WORDS.map((word, index) => `${index + 1}. WRD ${word}`);
  assert.deepEqual((await page.locator(".arc text").allTextContents()).slice(0, -1), labels);
});

test("a drawing too wide for the panel keeps its size", async () => {
  const graphviz = await instance();
  const width = (size: string) => {
    const svg = graphviz.renderString(`digraph { ${size} a -> {b c d e f} }`, { format: "svg" });
    return Number(/viewBox="\S+ \S+ (\S+)/.exec(atFullSize(svg))?.[1]);
  };
  assert.ok(Math.abs(width('size="2,100";') - width("")) < 3);
});

test("the marker goes back to where two paths part, and on from there", () => {
  const at = (...trail: string[]) => {
    return { id: trail.at(-1) ?? null, trail, fails: false, abandoned: [], levels: ["S"] };
  };
  assert.deepEqual(route(at("s"), at("s", "a", "x")), ["s", "a", "x"]);
  assert.deepEqual(route(at("s", "a", "x"), at("s", "b", "y")), ["x", "a", "s", "b", "y"]);
  assert.deepEqual(route(undefined, at("s", "a", "x")), ["x"]);
});

test("each grammar's largest network opens at its entry, in light and in dark", async () => {
  const largest = new Map<string, Drawing>();
  for (const each of [...drawings].sort((a, b) => a.links.length - b.links.length))
    if (each.file !== "odd.atn") largest.set(each.file, each);
  for (const [theme, content] of Object.entries(THEMES)) {
    await page.addStyleTag({ content });
    await page.evaluate((name) => (document.body.className = `vscode-${name}`), theme);
    for (const [file, { title, entry }] of largest) {
      await show(file, title);
      const box = await page.locator(`#${entry}`).boundingBox();
      assert.ok(box && box.x >= 0 && box.y >= 0 && box.y < SIDE_PANEL.height, file);
      assert.ok(box.x + box.width <= SIDE_PANEL.width, file);
      await page.screenshot({ path: `test-output/diagrams/${file}-${theme}.png` });
    }
  }
});
