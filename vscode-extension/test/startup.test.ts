// Finding Python, in real VS Code.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { scratch, writeWorkspaceSettings } from "./support";
import { shows, Workbench } from "./workbench";

test("an untrusted workspace cannot supply Python, and having none is explained", async (context) => {
  const folder = scratch({
    "g.atn": "(s (pop t t))",
    python3: '#!/bin/sh\n: > "$0.ran"\n',
  });
  writeWorkspaceSettings(folder, { "atn.python": path.join(folder, "python3") });
  const code = await Workbench.start({ folder, isTrusted: false, path: scratch() });
  context.after(() => code.stop());
  await code.photographFailure(context.name, async () => {
    await code.page.locator(".statusbar").getByText("Restricted Mode").waitFor();
    await code.command("Notifications: Show Notifications");
    await shows(
      code.page.locator(".notification-list-item-message"),
      /(^| \| )ATN needs Python 3\.11 or later.*atn\.python/,
    );
    await code.open("g.atn");
    await shows(code.page.locator(".statusbar"), /ATN: stopped/);
    assert.ok(!existsSync(path.join(folder, "python3.ran")));
  });
});
