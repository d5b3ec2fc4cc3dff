// The packaged extension in real VS Code, used as a person would use it.

import assert from "node:assert/strict";
import { cpSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, test as nodeTest } from "node:test";
import { PYTHON, scratch, writeWorkspaceSettings } from "./support";
import { eventually, shows, Workbench } from "./workbench";

const folder = path.join(scratch(), "my grammars é");
let code: Workbench;

before(async () => {
  cpSync("test/workspace", folder, { recursive: true });
  // The setting is only for grammars that name no lexicon, in the debugger as in a parse.
  writeFileSync(path.join(folder, "atn.toml"), 'lexicon = ["birds.dic"]');
  writeFileSync(path.join(folder, "wrong.dic"), "(nothing n -s)");
  // PATH is empty, so the server runs only if this trusted workspace's setting is obeyed.
  writeWorkspaceSettings(folder, {
    "atn.python": PYTHON,
    "atn.limits.seconds": 600,
    "atn.lexicon": ["wrong.dic"],
  });
  code = await Workbench.start({ folder, path: scratch() });
});
after(() => code.stop());
afterEach(() => code.closeEverything());

function test(name: string, body: () => Promise<void>): void {
  void nodeTest(name, () => code.photographFailure(name, body));
}

const find = (selector: string) => code.page.locator(selector);
const inPanel = (selector: string) => code.panel.locator(selector);
const press = (key: string) => code.page.keyboard.press(key);

async function parseExample(file: string, line: number): Promise<void> {
  await code.open(file);
  await code.goTo(line);
  await code.command("ATN: Parse Sentence Here");
  await shows(inPanel(".verdict"), /Parsed|parses/);
}

async function parseInPanel(sentence: string, verdict: RegExp): Promise<void> {
  await inPanel("input.sentence").fill(sentence);
  await inPanel("input.sentence").press("Enter");
  await shows(inPanel(".verdict"), verdict);
}

test("a fault is marked as it is typed, and the mark goes when it is mended", async () => {
  await code.open("birds.atn");
  await code.goTo(6, 41);
  await code.page.keyboard.insertText("x");
  await find(".squiggly-error").first().waitFor();
  await code.command("View: Focus Problems (Errors, Warnings, Infos)");
  await shows(find(".markers-panel .marker-message-line"), /no state named s\/subjx/i);
  await code.goTo(6, 42);
  await press("Backspace");
  await find(".squiggly-error").first().waitFor({ state: "detached" });
});

test("go to state, and hover on an arc", async () => {
  await code.open("birds.atn");
  await code.serverIsReady();
  await code.goTo(6, 13);
  await press("F12");
  await code.cursorIsAt(13, 4);
  await code.goTo(13, 9);
  await code.command("Show or Focus Hover");
  await shows(find(".monaco-hover:visible"), /If the word is a DET/);
});

test("Enter indents as the formatter would, and a snippet is offered", async () => {
  await code.open("birds.atn");
  await code.serverIsReady();
  await code.goTo(8, 46);
  await press("Enter");
  await code.cursorIsAt(9, 11);
  await code.goTo(4);
  await code.page.keyboard.insertText("reject");
  await code.command("Trigger Suggest");
  await find(".suggest-widget .focused").filter({ hasText: "Rejected example" }).waitFor();
  await press("Tab");
  await shows(code.editor.locator(".view-line"), /;>> \*sentence/);
});

test("a parse shows its tree and trace, and a step leads to its arc", async () => {
  await parseExample("birds.atn", 1);
  await shows(inPanel("svg text"), /^S \| NP \| THE \| OWL \| SEE \| NP \| THE \| WREN$/);
  await inPanel(".row").filter({ hasText: "setting register NOUN to OWL" }).click();
  await shows(inPanel(".details"), /StateNP\/DET.*InputOWL SEES THE WREN.*DETTHE.*Hold listempty/);
  await press("Enter");
  await code.cursorIsOn(14);
});

test("the trace works by keyboard, folds, and narrows to the successful path", async () => {
  await parseExample("birds.atn", 1);
  const selected = inPanel(".row[aria-selected=true]");
  await inPanel(".row").first().click();
  await press("ArrowDown");
  await shows(selected, /^pushing to state NP$/);
  await press("ArrowLeft");
  await shows(selected, /^pushing to state NP6 steps$/);
  await press("ArrowDown");
  await shows(selected, /^setting register SUBJ/);
  await press("End");
  await shows(selected, /^failing from state S$/);
  await code.panel.getByLabel("Successful path").check();
  await selected.waitFor({ state: "detached" });
  await inPanel(".steps").press("End");
  await shows(inPanel(".row"), /^(?!.*failing).*TOPLEVEL[^|]*$/);
});

test("the key asks for a phrase for this network, and a rejection is explained", async () => {
  await code.open("birds.atn");
  await code.goTo(14, 12);
  await press("Alt+Enter");
  await code.answer(/Parse from NP/, "the wren");
  await shows(inPanel("svg text"), /^NP \| THE \| WREN$/);
  await press("Control+2");
  await inPanel("input.sentence:focus").waitFor();
  await parseInPanel("the emu", /Rejected/);
  await shows(inPanel(".explanation"), /emu/i);
  await inPanel("input.sentence").press("ArrowUp");
  assert.equal(await inPanel("input.sentence").inputValue(), "the wren");
  await code.panel.getByText("History").click();
  await code.pick("the owl sees the wren");
  await shows(inPanel("svg text"), /^S \| NP/);
});

test("a code lens parses, and the panel follows unsaved edits", async () => {
  await code.open("birds.atn");
  await find(".codelens-decoration a:visible").getByText("Parse", { exact: true }).first().click();
  await shows(inPanel("svg text"), /^S \| NP/);
  await code.goTo(10, 25);
  await code.page.keyboard.insertText("entence");
  await shows(inPanel("svg text"), /^SENTENCE \| NP/);
  await code.page.keyboard.insertText(" #|");
  await shows(inPanel(".notice"), /birds\.atn:\d+/);
  await shows(inPanel("main.stale svg text"), /^SENTENCE \| NP/);
});

test("of 100,000 steps and a tree 20,000 deep, only what is in sight is drawn", async () => {
  const deeper = "(setr tree (list 'node $tree))".repeat(10);
  // A grammar that prints is traced in full, however slow the machine.
  const grammar = `;>> ${"go ".repeat(2000)}
    (s (jump grow t (princ 'growing) (setr tree 'leaf)))
    (grow (wrd go t ${deeper} ${"(setr padding t)".repeat(38)} (to grow))
          (pop $tree t)
          (pop '(other parse) t))`;
  writeFileSync(path.join(folder, "large.atn"), grammar);
  await parseExample("large.atn", 1);
  await shows(inPanel(".printed"), /^GROWING$/);
  await shows(inPanel(".length"), /^100,0\d\d steps$/);
  await shows(inPanel("svg text"), /^NODE \| NODE/);
  await inPanel(".canvas").press("End");
  await shows(inPanel("svg text"), /NODE \| LEAF$/);
  await inPanel(".steps").press("End");
  await shows(inPanel(".row[aria-selected=true]"), /^failing from state S$/);
  assert.ok((await inPanel("*").count()) < 500);
  await code.panel.getByLabel("Next parse").click();
  await shows(inPanel("svg text"), /^OTHER \| PARSE$/);
});

test("the Test Explorer runs the examples, with arc coverage", async () => {
  const failing =
    ";>> one\n;>> two\n\n(s (wrd one t (to end)) (wrd three t (to end)))\n(end (pop 'done t))\n";
  writeFileSync(path.join(folder, "failing.atn"), failing);
  await code.open("failing.atn");
  await code.command("Testing: Focus on Test Explorer View");
  const row = find(".test-explorer .monaco-list-row").filter({ hasText: "failing.atn" });
  // The button shows only under the mouse, and the row moves as other files are found.
  await eventually(async () => {
    await row.hover();
    await row.getByLabel("Run Test with Coverage").click({ timeout: 3000 });
  });
  await shows(find(".result-summary"), /1\/2/);
  await shows(find(".test-coverage-list-item"), /failing\.atn.*66\.67%/);
  await code.editor.locator(".coverage-deco-miss").first().waitFor();
});

test("F5 stops at a breakpoint with no launch.json", async () => {
  await code.open("birds.atn");
  await code.goTo(7);
  await press("F9");
  await code.editor.locator(".codicon-debug-breakpoint").first().waitFor();
  await code.goTo(1);
  await press("F5");
  await shows(find(".debug-call-stack .stack-frame"), /S\/SUBJ.*birds\.atn.*7:/);
  await shows(find(".debug-variables"), /SUBJ.*\(NP THE OWL\)/);
  await code.command("Debug: Continue");
  await code.command("Debug Console: Focus on Debug Console View");
  await shows(find(".repl"), /\(S \(NP THE OWL\) SEE \(NP THE WREN\)\)/);
  await find(".debug-toolbar").waitFor({ state: "hidden" });
  await code.command("Remove All Breakpoints");
});

test("a dialogue hears each sentence once, even when it is parsed again", async () => {
  await parseExample("dialogue.atn", 2);
  await parseInPanel("hello", /Parsed/);
  await shows(inPanel(".value"), /^B2$/);
  await code.panel.getByLabel("Trace arcs").check();
  await shows(inPanel(".row"), /trying arc/);
  await shows(inPanel(".value"), /^B2$/);
  await code.panel.getByLabel("Trace arcs").uncheck();
  await shows(inPanel(".row"), /^(?!.*trying arc)/);
  await code.command("ATN: Show Semantic Network");
  const diagram = await code.panelNamed("diagram");
  await shows(diagram.locator(".node text"), /^B1 \| B2$/);
  await code.command("ATN: Reset Dialogue");
  await shows(diagram.locator(".notice"), /empty/);
});

test("markup in a sentence or a grammar stays text", async () => {
  const markup = "img, b, a, body script:not([src])";
  await parseExample("markup.atn", 1);
  assert.match(await inPanel("input.sentence").inputValue(), /^<img src=x onerror=alert\(1\)>/);
  await shows(inPanel("svg text"), /<b>bold<\/b>/);
  await inPanel(".steps").press("End");
  await shows(inPanel(".row"), /<script>alert\(1\)<\/script>/);
  assert.equal(await inPanel(markup).count(), 0);
  const policy = await inPanel("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  assert.match(policy ?? "", /^default-src 'none';(?!.*unsafe)/);

  await code.goTo(4, 2);
  await code.command("Show or Focus Hover");
  await shows(find(".monaco-hover:visible"), /<img src="x".*\[link\]\(command:/s);
  assert.equal(await find(".monaco-hover:visible .markdown-hover").locator("img, a").count(), 0);

  await code.command("ATN: Show Network Diagram");
  const diagram = await code.panelNamed("diagram");
  await shows(diagram.locator(".node text"), /<script>alert\(1\)<\/script>/);
  assert.equal(await diagram.locator(markup).count(), 0);

  await code.goTo(1);
  await code.command("ATN: Debug Sentence Here");
  await shows(find(".debug-call-stack .stack-frame"), /markup\.atn/);
  await code.command("Debug Console: Focus on Debug Console View");
  await shows(find(".repl"), /\$\{command:workbench/);
  await code.command("Debug: Stop");
  await find(".debug-toolbar").waitFor({ state: "hidden" });
});

test("a Lisp file is taken only if it holds a grammar", async () => {
  writeFileSync(path.join(folder, "nodes.lisp"), "(defnode s (jump nowhere))\n");
  writeFileSync(path.join(folder, "program.lisp"), "(defnode 'a \"Is it?\" 'b 'c)\n");
  const language = find("#status\\.editor\\.mode");
  await code.open("nodes.lisp");
  await shows(language, /ATN/);
  await find(".squiggly-error").waitFor();
  await code.open("program.lisp");
  await shows(language, /Plain Text/);
});

test("a spelling dictionary and a flex scanner are left alone", async () => {
  const words = Array.from({ length: 200 }, (_, number) => `word${number}/SM`);
  writeFileSync(path.join(folder, "spelling.dic"), ["200", ...words].join("\n"));
  writeFileSync(
    path.join(folder, "scanner.lex"),
    `%%\n${words.map((w) => `"${w}" { f(1)); }\n`).join("")}%%\n`,
  );
  const language = find("#status\\.editor\\.mode");
  for (const file of ["spelling.dic", "scanner.lex"]) {
    await code.open("birds.dic");
    await shows(language, /ATN Lexicon/);
    await code.open(file);
    await shows(language, /Plain Text/);
  }
  await code.command("View: Focus Problems (Errors, Warnings, Infos)");
  await find(".markers-panel").waitFor();
  assert.doesNotMatch(await find(".markers-panel").innerText(), /spelling|scanner/);
});
