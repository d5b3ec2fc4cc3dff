// The packaged extension, unpacked outside the source tree.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import type { ParseResult } from "../src/protocol";
import { ISOLATED } from "../src/python";
import { manifest, PYTHON, readJson, scratch, VSIX } from "./support";

const extension = path.join(scratch(), "dé jà", "extension");
execFileSync(PYTHON, ["-m", "zipfile", "-e", VSIX, path.dirname(extension)]);
const launch = [...ISOLATED, path.join(extension, "launch.py")];

test("it holds no compiled code", () => {
  const files = readdirSync(extension, { recursive: true, encoding: "utf8" });
  assert.ok(files.includes(path.join("bundled", "pygls", "__init__.py")));
  assert.deepEqual(
    files.filter((file) => /\.(so|pyd|dll|dylib|node)$/.test(file)),
    [],
  );
});

test("the server parses with no installed packages, and ignores a workspace's modules", async (context) => {
  const trap = "raise SystemExit('imported from the workspace')";
  const folder = scratch({
    ...Object.fromEntries(
      ["pygls", "atn_ls", "pickle", "sitecustomize"].map((name) => [`${name}.py`, trap]),
    ),
    "g.atn": "(s (wrd hello t (to end)))\n(end (pop '(greeting) t))",
  });
  const env = { ...process.env, PYTHONPATH: folder };
  const server = spawn(PYTHON, [...launch, "server"], {
    cwd: folder,
    env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onClose(() => connection.dispose());
  context.after(() => server.kill());
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification("initialized", {});
  const result = await connection.sendRequest<ParseResult>("workspace/executeCommand", {
    command: "atn.parse",
    arguments: [{ uri: pathToFileURL(path.join(folder, "g.atn")).href, sentence: "hello" }],
  });
  assert.deepEqual(result.parses, ["(GREETING)"]);
});

/** The text that a snippet gives when its defaults are kept. */
function expanded(body: string[]): string {
  const defaults = new Map<string, string>();
  return body
    .join("\n")
    .replace(
      /\$\{(\d)(?::([^}]*)|\|([^,]*)[^}]*)\}/g,
      (_, number: string, text?: string, choice?: string) => {
        defaults.set(number, text ?? choice ?? "");
        return `$${number}`;
      },
    )
    .replace(/\$(\d)/g, (_, number: string) => defaults.get(number) ?? "");
}

function snippetsIn(file: string): Record<string, string> {
  const snippets = readJson(file) as Record<string, { body: string[] }>;
  return Object.fromEntries(
    Object.entries(snippets).map(([name, { body }]) => [name, expanded(body)]),
  );
}

function atn(folder: string, ...args: string[]) {
  return spawnSync(PYTHON, [...launch, ...args], { cwd: folder, encoding: "utf8" });
}

test("every snippet is well formed", () => {
  const endings: Record<string, string> = { atn: "atn", hgsl: "hgsl", "atn-lexicon": "dic" };
  const files = manifest.contributes.snippets.flatMap(({ language, path: file }) =>
    Object.entries(snippetsIn(file)).map(
      ([name, text]) => [`${name}.${endings[language] ?? ""}`, text] as const,
    ),
  );
  const select = ["--select", "syntax-error,malformed-arc,malformed-entry"];
  const checked = atn(
    scratch(Object.fromEntries(files)),
    "check",
    ...select,
    ...files.map(([name]) => name),
  );
  assert.equal(checked.status, 0, checked.stdout + checked.stderr);
});

test("the grammar snippet has no findings, and passes its own example", () => {
  const folder = scratch({ "g.atn": snippetsIn("snippets/atn.json").Grammar ?? "" });
  for (const command of [["check", "--strict"], ["test"], ["fmt", "--check"]]) {
    const { status, stdout, stderr } = atn(folder, ...command, "g.atn");
    assert.equal(status, 0, stdout + stderr);
  }
});
