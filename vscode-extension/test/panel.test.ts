// The parse panel in real VS Code: dialogues, playing the trace, and what a rejection offers.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, test as nodeTest } from "node:test";
import { PYTHON, scratch } from "./support";
import { eventually, shows, Workbench } from "./workbench";

const TALLY = `;>> add
;>> add
;>> ask
;=> 2
(setq n 0)
(s (wrd add t (incf n) (to e)) (wrd ask t (to e)))
(e (pop n t))
`;
const folder = scratch({
  "tally.atn": TALLY,
  "bare.atn": ";>> owls\n(s (cat n t (setr n *) (to e)))\n(e (pop (list 's $n) t))\n",
});
let code: Workbench;

before(async () => {
  for (const name of ["birds.atn", "birds.dic"])
    cpSync(path.join("test/workspace", name), path.join(folder, name));
  const settings = { "atn.python": PYTHON, "atn.limits.seconds": 600 };
  code = await Workbench.start({ folder, settings });
});
after(() => code.stop());
afterEach(() => code.closeEverything());

function test(name: string, body: () => Promise<void>): void {
  void nodeTest(name, () => code.photographFailure(name, body));
}

const inPanel = (selector: string) => code.panel.locator(selector);
const click = (name: string) => code.panel.getByRole("button", { name, exact: true }).click();

async function parseAt(file: string, line: number, column = 1): Promise<void> {
  await code.open(file);
  await code.goTo(line, column);
  await code.command("ATN: Parse Sentence Here");
}

async function say(sentence: string): Promise<void> {
  await inPanel("input.sentence").fill(sentence);
  await inPanel("input.sentence").press("Enter");
}

test("an example follows those above it, in the panel and in the debugger", async () => {
  await parseAt("tally.atn", 3);
  await shows(inPanel(".turns li"), /^add1 \| add2$/);
  await shows(inPanel(".expectation"), /gives what it expects/);
  await say("add");
  await shows(inPanel(".value"), /^3$/);
  await click("Debug");
  await shows(code.page.locator(".debug-call-stack .stack-frame"), /tally\.atn/);
  await code.command("Debug: Continue");
  await code.command("Debug Console: Focus on Debug Console View");
  await shows(code.page.locator(".repl .value"), /Parsing: add\s*\| 3/);
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  await code.command("View: Toggle Panel Visibility");
  await click("Reset");
  await shows(inPanel(".dialogue"), /nothing said before/);
  await say("ask");
  await shows(inPanel(".value"), /^0$/);
});

test("the grammar's start is offered, and tree, trace and sentence follow one another", async () => {
  await parseAt("birds.atn", 14, 12);
  await code.answer(/Parse from NP/, "the owls see the wren");
  await click("Parse from S");
  await inPanel(".linked text").getByText("WREN").click();
  await shows(inPanel(".row[aria-selected=true]"), /^setting register NOUN to WREN$/);
  await shows(inPanel(".words [aria-current]"), /^WREN$/);
  await shows(inPanel(".words .within"), /^THE \| WREN$/);
  await shows(inPanel("text.to-come"), /^S \| NP$/);
  await click("Next step");
  await shows(inPanel("text.current"), /^NP$/);
  await click("Play");
  await shows(inPanel(".row[aria-selected=true]"), /^failing from state S$/);
  await shows(inPanel(".back .words [aria-current]"), /^THE$/);
  await shows(inPanel(".play"), /^Play$/);

  await click("Export");
  await code.pick("Save as SVG");
  await code.quickInput.getByRole("button", { name: "OK" }).click();
  await eventually(() => {
    const file = path.join(folder, "the-owls-see-the-wren.svg");
    assert.match(readFileSync(file, "utf8"), /<svg.*>WREN<.*<\/svg>/s);
  });
});

test("with no lexicon, the panel makes one", async () => {
  await parseAt("bare.atn", 1);
  await click("Create a lexicon with these words");
  await shows(inPanel("svg text"), /^S \| OWL/);
});
