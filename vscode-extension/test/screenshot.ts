// Takes the README's picture, into the file named on the command line.

import { cpSync } from "node:fs";
import * as path from "node:path";
import { PYTHON, scratch } from "./support";
import { shows, Workbench } from "./workbench";

async function main(): Promise<void> {
  const folder = path.join(scratch(), "grammars");
  cpSync("../grammars", folder, { recursive: true });
  const settings = {
    "atn.python": PYTHON,
    "breadcrumbs.enabled": false,
    "editor.fontSize": 13,
    "window.title": "${rootName}",
  };
  const code = await Workbench.start({ folder, settings, viewport: { width: 1440, height: 800 } });
  try {
    await code.open("english.atn");
    await code.command("View: Toggle Primary Side Bar Visibility");
    await code.command("ATN: Parse Sentence Here");
    await code.answer(/Parse/, "Which planes did the mechanic repair?");
    await code.panel.getByLabel("Successful path").check();
    await shows(code.panel.locator(".verdict"), /Parsed/);
    await code.panel
      .locator(".row")
      .filter({ hasText: /^holding/ })
      .click();
    await shows(code.panel.locator(".details"), /Hold list/);
    await code.serverIsReady();
    await code.page.screenshot({ path: process.argv[2] });
  } finally {
    await code.stop();
  }
}

void main();
