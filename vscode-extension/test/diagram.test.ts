// The diagram panel in real VS Code, beside the editor and the parse panel.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, test as nodeTest } from "node:test";
import type { Frame } from "playwright-core";
import { PYTHON, scratch } from "./support";
import { eventually, shows, Workbench } from "./workbench";

const folder = scratch({
  "back.atn": `;>> it
(s (wrd it t (to s/dead))
   (push np t (to s/end)))
(s/dead (wrd never t (to s/end)))
(s/end (pop '(s it) t))
(np (wrd it t (to np/end)))
(np/end (pop t t))
`,
});
let code: Workbench;

before(async () => {
  for (const source of ["test/workspace", "../grammars"])
    cpSync(source, folder, { recursive: true });
  const settings = { "atn.python": PYTHON, "atn.limits.seconds": 600 };
  code = await Workbench.start({ folder, settings, viewport: { width: 1440, height: 900 } });
});
after(() => code.stop());
afterEach(() => code.closeEverything());

function test(name: string, body: () => Promise<void>): void {
  void nodeTest(name, () => code.photographFailure(name, body));
}

const photograph = (name: string) =>
  code.page.screenshot({ path: `test-output/diagrams/editor-${name}.png` });

async function openAt(file: string, text: string): Promise<void> {
  const lines = readFileSync(path.join(folder, file), "utf8").split("\n");
  const line = lines.findIndex((each) => each.includes(text));
  await code.open(file);
  await code.goTo(line + 1, (lines[line]?.indexOf(text) ?? 0) + 2);
}

async function parseHere(): Promise<Frame> {
  await code.command("ATN: Parse Sentence Here");
  const panel = await code.panelNamed("parse");
  await shows(panel.locator(".verdict"), /Parsed|parses/);
  return panel;
}

async function showDiagram(): Promise<Frame> {
  await code.command("ATN: Show Network Diagram");
  return code.panelNamed("diagram");
}

test("the diagram follows the cursor, shows the path, leads to the source and exports", async () => {
  await openAt("birds.atn", ";>> the owl");
  await parseHere();
  await code.goTo(8, 12);
  const diagram = await showDiagram();
  await shows(diagram.locator("h1"), /^SENTENCE$/);
  await shows(diagram.locator('.arc:has([fill="#ffe7d1"]) text'), /PUSH np/);
  await shows(diagram.locator('.arc:not(:has([fill="#ffe7d1"])) text'), /^2\. WRD nothing$/);
  await code.goTo(14, 12);
  await shows(diagram.locator("h1"), /^NOUN-PHRASE$/);
  await shows(diagram.locator(".cursor text"), /^CAT n$/);
  await diagram.locator(".node text").getByText("NP/END").click();
  await shows(diagram.locator(".here text"), /^NP\/END$/);
  await code.command("View: Focus First Editor Group");
  await code.cursorIsAt(15, 4);
  await diagram.getByText("Export SVG").click();
  await eventually(async () => {
    const name = await code.quickInput.locator("input[type=text]").inputValue();
    assert.match(name, /noun-phrase\.svg$/);
  });
  await code.quickInput.getByRole("button", { name: "OK" }).click();
  await eventually(() => {
    const exported = readFileSync(path.join(folder, "noun-phrase.svg"), "utf8");
    assert.match(exported, /<svg.*NP\/END.*<\/svg>/s);
  });
});

test("the marker follows the trace back from a dead end, and down into a network", async () => {
  await openAt("back.atn", ";>> it");
  const diagram = await showDiagram();
  const panel = await parseHere();
  const choose = (text: string) => panel.locator(".row", { hasText: text }).first().click();
  await choose("failing from state S/DEAD");
  await shows(diagram.locator(".fails .here text"), /^S\/DEAD$/);
  await choose("pushing to state NP");
  await shows(diagram.locator(".here text"), /^2\. PUSH np$/);
  await shows(diagram.locator(".node.abandoned text"), /^S\/DEAD$/);
  await photograph("backtracking");
  await panel.locator(".steps").press("ArrowDown");
  await shows(diagram.locator("footer"), /^S › NPin state NP$/);
  await shows(diagram.locator("h1"), /^NP$/);
  await diagram.locator(".node text").getByText("NP/END").click();
  await shows(panel.locator('.row[aria-selected="true"]'), /in state NP\/END/);
  await panel.getByRole("button", { name: "Play" }).click();
  await shows(diagram.locator("footer"), /^Sfailing from state S$/);
  await shows(diagram.locator(".fails .here text"), /^S$/);
  await code.goTo(4, 12);
  await shows(diagram.locator(".cursor text"), /^WRD never$/);
  assert.equal(await diagram.locator(".marker").count(), 0);
});

test("CLAUSE fits a side panel, its tests can be hidden, and a PUSH opens its network", async () => {
  await openAt("english.atn", "(clause:");
  const diagram = await showDiagram();
  await shows(diagram.locator(".cursor text"), /^CLAUSE:$/);
  await photograph("clause");
  const hidden = await diagram.locator(".canvas").evaluate((e) => e.scrollWidth - e.clientWidth);
  assert.ok(hidden <= 0, `${hidden} pixels are out of sight`);
  await diagram.getByLabel("Tests").uncheck();
  await diagram.locator("text").getByText("4. PUSH np: ?").click();
  await shows(diagram.locator(".cursor text"), /^NP:$/);
  await diagram.getByRole("button", { name: /^Back/ }).click();
  await shows(diagram.locator(".cursor text"), /^4\. PUSH np: \?$/);
  await diagram.getByLabel("Tests").check();
  await shows(diagram.locator(".cursor text"), /if \(not/);
});

test("HGSL is a railroad that the trace runs along, and its call graph is centred", async () => {
  await openAt("technical.hgsl", "NET-DEF #NOMINAL");
  const diagram = await showDiagram();
  await shows(diagram.locator("h1"), /^#NOMINAL$/);
  await diagram.getByLabel("What to draw").selectOption("calls");
  await shows(diagram.locator("h1"), /^calls around #NOMINAL$/);
  const near = await diagram.locator(".node").count();
  await photograph("calls");
  await diagram.getByLabel("How many pushes away").selectOption("2");
  await eventually(async () => assert.ok((await diagram.locator(".node").count()) > near));
  await photograph("wider-calls");
  await diagram.getByLabel("What to draw").selectOption("network");
  await openAt("technical.hgsl", ";>> The pump moves water.");
  const panel = await parseHere();
  await panel.getByLabel("Successful path").check();
  await panel.locator(".row", { hasText: "matching DET" }).first().click();
  await shows(diagram.locator(".here:has(rect) text"), /^DET$/);
  await photograph("railroad");
});
