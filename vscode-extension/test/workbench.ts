// Real VS Code with the packaged extension: code-server on 127.0.0.1, driven through Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import * as path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import {
  chromium,
  type Browser,
  type Frame,
  type FrameLocator,
  type Locator,
  type Page,
} from "playwright-core";
import { scratch, VSIX } from "./support";

/** Far longer than anything takes, so that only a real fault runs it out. */
const PATIENCE_MILLISECONDS = Number(process.env.ATN_PATIENCE_SECONDS ?? 90) * 1000;
const POLL_MILLISECONDS = 100;

const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.editor.enablePreview": false,
  "workbench.list.openMode": "doubleClick",
  "security.workspace.trust.startupPrompt": "never",
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "debug.openDebug": "openOnSessionStart",
  "window.autoDetectColorScheme": true,
  "window.commandCenter": false,
  "files.simpleDialog.enable": true,
  "workbench.editor.restoreViewState": false,
  "workbench.hover.delay": 1e9,
};
const OFFLINE = [
  ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
  ...["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
];

export interface Options {
  folder: string;
  settings?: Record<string, unknown>;
  isTrusted?: boolean;
  /** The PATH that the extension sees. */
  path?: string;
  viewport?: { width: number; height: number };
}

/** Tries `check` until it no longer throws. */
export async function eventually<T>(check: () => Promise<T> | T): Promise<T> {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(POLL_MILLISECONDS);
    }
  }
}

/** Waits until the text of all that `locator` finds, joined by " | ", matches. */
export function shows(locator: Locator, pattern: RegExp): Promise<void> {
  return eventually(async () => {
    assert.match((await locator.allTextContents()).join(" | ").replaceAll("\u00a0", " "), pattern);
  });
}

export function launchChromium(): Promise<Browser> {
  const found = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" });
  const ignoreDefaultArgs = ["--hide-scrollbars"];
  return chromium.launch({ executablePath: found.trim(), args: OFFLINE, ignoreDefaultArgs });
}

export class Workbench {
  private constructor(
    readonly page: Page,
    private readonly browser: Browser,
    private readonly server: ChildProcess,
  ) {}

  static async start(options: Options): Promise<Workbench> {
    const { server, address } = await startServer(options);
    let browser: Browser | undefined;
    try {
      browser = await launchChromium();
      const viewport = options.viewport ?? { width: 1500, height: 950 };
      const page = await browser.newPage({ viewport, colorScheme: "dark" });
      page.setDefaultTimeout(PATIENCE_MILLISECONDS);
      await page.goto(`${address}?folder=${encodeURIComponent(options.folder)}`);
      const isEmpty = readdirSync(options.folder).length === 0;
      await page
        .locator(`.explorer-folders-view ${isEmpty ? "" : ".monaco-list-row"}`)
        .first()
        .waitFor();
      return new Workbench(page, browser, server);
    } catch (error) {
      await browser?.close();
      await stopServer(server);
      throw error;
    }
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await stopServer(this.server);
  }

  /** The text editor in the first column. */
  get editor(): Locator {
    return this.page.locator(".editor-group-container .monaco-editor[data-uri]").first();
  }

  get quickInput(): Locator {
    return this.page.locator(".quick-input-widget");
  }

  /** The page of the only open panel. */
  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview.ready:visible").frameLocator("#active-frame");
  }

  /** The page of one panel, when there may be two. */
  panelNamed(name: "parse" | "diagram"): Promise<Frame> {
    return eventually(async () => {
      for (const frame of this.page.frames())
        if (await frame.locator(`body.${name}`).isVisible()) return frame;
      return assert.fail(`the ${name} panel is not open`);
    });
  }

  /** Runs a command from the palette. */
  async command(title: string): Promise<void> {
    await this.choose(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    await this.choose(file, file);
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
  }

  async goTo(line: number, column = 1): Promise<void> {
    await this.command("View: Focus First Editor Group");
    await this.page.locator(".editor-group-container .monaco-editor.focused").waitFor();
    await this.choose(`:${line}:${column}`, new RegExp(`^Go to line ${line}\\b`));
    await this.cursorIsAt(line, column);
  }

  async cursorIsAt(line: number, column: number): Promise<void> {
    await shows(
      this.page.locator('[id="status.editor.selection"]'),
      new RegExp(`Ln ${line}, Col ${column}\\b`),
    );
  }

  async cursorIsOn(line: number): Promise<void> {
    await shows(this.page.locator('[id="status.editor.selection"]'), new RegExp(`Ln ${line},`));
  }

  /** Code lenses show that the server has started and has read the open grammar. */
  async serverIsReady(): Promise<void> {
    await this.editor.locator(".codelens-decoration a:visible").first().waitFor();
  }

  /** Throws away unsaved edits. A tab may open, or take the focus, while another is closing. */
  async closeEverything(): Promise<void> {
    const tabs = this.page.locator(".editor-group-container .tab");
    const timeout = 3000;
    await eventually(async () => {
      for (let count = await tabs.count(); count > 0; count = await tabs.count()) {
        await tabs.last().click({ timeout });
        await this.command("View: Revert and Close Editor");
        await tabs.nth(count - 1).waitFor({ state: "detached", timeout });
      }
    });
  }

  /** Leaves a picture in test-output/ if `body` fails. */
  async photographFailure(name: string, body: () => Promise<void>): Promise<void> {
    try {
      await body();
    } catch (error) {
      await this.page.screenshot({ path: `test-output/${name.replace(/\W+/g, "-")}.png` });
      throw error;
    }
  }

  /** Answers the question that a command has asked. */
  async answer(title: RegExp, text: string): Promise<void> {
    await this.quickInput.locator(".quick-input-title:visible", { hasText: title }).waitFor();
    await this.quickInput.locator("input[type=text]").fill(text);
    await this.page.keyboard.press("Enter");
  }

  async setTheme(colorScheme: "light" | "dark"): Promise<void> {
    await this.page.emulateMedia({ colorScheme });
    await this.page
      .locator(`.monaco-workbench.${colorScheme === "dark" ? "vs-dark" : "vs"}`)
      .waitFor();
  }

  /** The list is filled once for each text typed, so a command that comes late needs a new try. */
  private async choose(text: string, label: string | RegExp): Promise<void> {
    const timeout = 3000;
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.quickInput.locator("input[type=text]").fill(text, { timeout });
      await this.row(label).waitFor({ timeout });
    });
    await this.pick(label);
  }

  /** The list reuses its rows, so one may hold other text by the time that a mouse gets there. */
  async pick(label: string | RegExp): Promise<void> {
    await this.row(label).dispatchEvent("click");
  }

  private row(label: string | RegExp): Locator {
    const rows = this.quickInput.locator(".monaco-list-row .label-name:visible");
    return (
      typeof label === "string"
        ? rows.getByText(label, { exact: true })
        : rows.filter({ hasText: label })
    ).first();
  }
}

async function startServer(options: Options): Promise<{ server: ChildProcess; address: string }> {
  assert.ok(process.env.CODE_SERVER, "run this through `make test`");
  const home = scratch({
    "config.yaml": "auth: none\n",
    "data/User/settings.json": JSON.stringify({ ...QUIET, ...options.settings }),
  });
  const args = [
    path.join(process.env.CODE_SERVER, "node_modules/code-server/out/node/entry.js"),
    ...["--config", path.join(home, "config.yaml"), "--user-data-dir", path.join(home, "data")],
    ...["--extensions-dir", path.join(home, "extensions")],
  ];
  const env = {
    HOME: process.env.HOME,
    PATH: options.path ?? process.env.PATH,
    XDG_DATA_HOME: home,
    EXTENSIONS_GALLERY: "{}",
    VSCODE_CLI: "1", // or PATH would be taken from a login shell
  };
  execFileSync(process.execPath, [...args, "--install-extension", VSIX], { env });
  args.push(
    "--bind-addr",
    "127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
  );
  if (options.isTrusted ?? true) args.push("--disable-workspace-trust");
  const server = spawn(process.execPath, args, { env, detached: true });
  process.prependListener("exit", () => void stopServer(server)); // as on Ctrl-C
  let output = "";
  for (const stream of [server.stdout, server.stderr])
    stream.on("data", (data) => (output += String(data)));
  try {
    const address = await eventually(
      () => /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(output)?.[1] ?? assert.fail(output),
    );
    return { server, address };
  } catch (error) {
    await stopServer(server);
    throw error;
  }
}

/** code-server leads its own process group, which holds the extension host and our servers. */
async function stopServer(server: ChildProcess): Promise<void> {
  if (!server.pid || server.exitCode !== null || server.signalCode !== null) return;
  process.kill(-server.pid, "SIGKILL");
  await once(server, "exit");
}
