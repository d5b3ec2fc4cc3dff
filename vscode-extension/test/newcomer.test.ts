// The first ten minutes in real VS Code: an empty folder, and one key at a time.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test as nodeTest } from "node:test";
import { PYTHON, scratch } from "./support";
import { eventually, shows, Workbench } from "./workbench";

const TUTORIAL = readFileSync("../docs/tutorial.md", "utf8");
const GRAMMARS = [...TUTORIAL.matchAll(/```lisp title=flight\.atn\n(.*?)```/gs)].map((m) => m[1]);
const KEY_MILLISECONDS = 25;

const folder = scratch();
let code: Workbench;

before(async () => {
  code = await Workbench.start({ folder, settings: { "atn.python": PYTHON } });
});
after(() => code.stop());

function test(name: string, body: () => Promise<void>): void {
  void nodeTest(name, async () => {
    await code.photographFailure(name, body);
    await code.closeEverything();
  });
}

const find = (selector: string) => code.page.locator(selector);
const press = (key: string) => code.page.keyboard.press(key);
const type = (text: string) => code.page.keyboard.type(text, { delay: KEY_MILLISECONDS });
const statusItem = () => find('[id="atn-toolchain.atn.status"]');

async function newFile(name: string): Promise<void> {
  await code.command("File: New File");
  await find(".explorer-folders-view input").fill(name);
  await press("Enter");
  await find(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  await shows(statusItem(), /ATN: [A-Z]/);
}

function isSavedAs(name: string, expected: string): Promise<void> {
  return eventually(async () => {
    await press("Control+s");
    assert.equal(readFileSync(path.join(folder, name), "utf8"), expected);
  });
}

/** Takes a fix at this column of the cursor's line. */
async function quickFix(column: number, title: string): Promise<void> {
  await press("Home");
  for (let at = 1; at < column; at++) await press("ArrowRight");
  await press("Control+.");
  const rows = find(".action-widget .monaco-list-row");
  await rows.getByText(title).waitFor();
  await eventually(async () => {
    await press("ArrowDown");
    assert.ok((await rows.and(find(".focused")).innerText()).includes(title));
  });
  await press("Enter");
}

test("the tutorial, from an empty folder to a parse", async () => {
  const grammar = GRAMMARS[1] ?? "";
  await newFile("flight.atn");
  await type(grammar.replace(/\n +/g, "\n"));
  await isSavedAs("flight.atn", grammar);

  await type("\n;>> the old pilots repaired a plane");
  await shows(find('[id="status.problems"]'), /^\s*0\s+6\s*$/);
  await quickFix(15, "Add pilot to the lexicon as N (creates flight.dic)");
  await shows(find('[id="status.problems"]'), /^\s*0\s+8\s*$/); // 5 words, and 3 empty categories
  await quickFix(22, "Add all 5 unknown words to the lexicon");
  await shows(find('[id="status.problems"]'), /^\s*0\s+0\s*$/);
  await press("Alt+Enter");
  await shows(
    code.panel.locator("svg text"),
    /^S \| NP \| THE \| OLD \| PILOT \| V \| REPAIR \| NP \| A \| PLANE$/,
  );
});

test("Tab takes an arc, and moves through its parts", async () => {
  await newFile("tab.atn");
  await type("(s (ca");
  await find(".suggest-widget.visible .focused").filter({ hasText: "cat" }).waitFor();
  await press("Tab");
  await type("det");
  await find(".suggest-widget.visible").waitFor({ state: "hidden" });
  await press("Tab");
  await press("Tab");
  await type("s/det");
  await isSavedAs("tab.atn", "(s (cat det t (to s/det)))");
});

test("Enter starts a new line even while a suggestion is on show", async () => {
  await newFile("enter.atn");
  await type("(start (cat n t\n(setr noun *)\n(to start))\n(jump st");
  // Indentation that comes late closes the list.
  await code.cursorIsAt(4, 16);
  await code.command("Trigger Suggest");
  await find(".suggest-widget.visible .focused").filter({ hasText: "start" }).waitFor();
  await type("\nt))");
  const lines = [
    "(start (cat n t",
    "            (setr noun *)",
    "            (to start))",
    "       (jump st",
    "             t))",
  ];
  await isSavedAs("enter.atn", lines.join("\n"));
});

test("the walkthrough makes a grammar, whose random sentences are kept and parsed", async () => {
  await code.command("ATN: Open Walkthrough");
  await find(".getting-started-step").getByText("New Grammar", { exact: true }).click();
  await shows(code.quickInput.locator(".monaco-list-row.focused"), /Woods.*tutorial/);
  await code.pick("Woods notation"); // not by key: the walkthrough may take the focus back
  await code.answer(/its name/, "first");
  await find(`.monaco-editor.focused[data-uri$="/first.atn"]`).waitFor();
  await shows(statusItem(), /ATN: Woods/);
  assert.ok(readdirSync(folder).includes("first.dic"));

  await code.command("ATN: Generate Sentences");
  await shows(code.quickInput.locator(".quick-input-title"), /Generated from S\//);
  const row = code.quickInput.locator(".monaco-list-row").first();
  const sentence = await row.locator(".label-name").innerText();
  await row.hover();
  await row.getByLabel("Must be rejected").click();
  await shows(code.editor.locator(".view-line"), new RegExp(`;>> \\*${sentence}`));
  await row.locator(".label-name").click();
  await shows(code.panel.locator("svg text"), /^S \| NP/);
});

test("a rule's name opens its page, and fix all makes the safe fixes", async () => {
  await newFile("fix.atn");
  await code.page.keyboard.insertText("(s (wrd a t (to s)) (pop t t)) ; atn: ignore empty-loop");
  await code.command("View: Focus Problems (Errors, Warnings, Infos)");
  await find(".markers-panel .monaco-link").getByText("unused-ignore").click();
  await shows(code.panel.locator("h1"), /^unused-ignore/);
  await code.goTo(1);
  await code.command("ATN: Fix All That Is Safe to Fix");
  await isSavedAs("fix.atn", "(s (wrd a t (to s)) (pop t t))");
});

test("the status item follows the dialect, and leads to the lexicon and the server", async () => {
  await newFile("status.atn");
  await type(";; atn: dialect=gatn ");
  await shows(statusItem(), /ATN: GATN/);
  await statusItem().click();
  await code.pick(/Restart the language server/);
  await shows(statusItem(), /ATN: (stopped|starting)/);
  await shows(statusItem(), /ATN: GATN/);
});
