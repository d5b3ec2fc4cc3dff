// The packaged extension, unpacked outside the source tree.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import type { ParseResult } from "../src/protocol";
import { ISOLATED } from "../src/python";
import { PYTHON, scratch, VSIX } from "./support";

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
