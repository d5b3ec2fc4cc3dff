import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { findPython, type Search } from "../src/python";
import { scratch } from "./support";

/** A program that answers as a Python of this version would, and notes that it was run. */
const python = (version: string) => `#!/bin/sh\n: > "$0.ran"\necho ${version} "$0"\n`;

function machine() {
  const root = scratch({
    "set ting/python": python("3 13"),
    "extension/python": python("3 12"),
    "old/python3": python("3 9"),
    "old/python": "#!/bin/sh\nexit 2\n",
    "new/python3.12": python("3 12"),
    "project/python3": python("3 12"),
  });
  const at = (name: string) => path.join(root, name);
  const find = (search: Partial<Search>) =>
    findPython({
      setting: "",
      fromPythonExtension: () => Promise.resolve(undefined),
      path: [at("old"), at("new")].join(path.delimiter),
      folder: at("project"),
      cwd: at("project"),
      ...search,
    });
  return { at, find };
}

test("the setting comes first, then the Python extension, then PATH", async () => {
  const { at, find } = machine();
  const fromPythonExtension = () => Promise.resolve(at("extension/python"));
  const setting = at("set ting/python");
  assert.equal((await find({ setting, fromPythonExtension })).python, setting);
  assert.equal((await find({ fromPythonExtension })).python, at("extension/python"));
  assert.equal((await find({})).python, at("new/python3.12"));
});

test("a setting may be a name on PATH, or relative to the workspace", async () => {
  const { at, find } = machine();
  assert.deepEqual(await find({ setting: "python3.12" }), { python: at("new/python3.12") });
  for (const setting of ["./python3", "${workspaceFolder}/python3"]) {
    assert.deepEqual(await find({ setting }), { python: at("project/python3") });
  }
});

test("a setting that will not do is named, and the search goes on", async () => {
  const { at, find } = machine();
  const found = await find({ setting: at("old/python3") });
  assert.equal(found.python, at("new/python3.12"));
  assert.match(found.badSetting ?? "", /old\/python3", which is not a Python 3\.11 or later/);
});

test("old and broken Pythons count as none", async () => {
  const { at, find } = machine();
  assert.equal((await find({ path: at("old") })).python, undefined);
});

test("nothing in an untrusted workspace is run, even with . on PATH", async () => {
  const { at, find } = machine();
  for (const setting of ["", "python3", "./python3", "${workspaceFolder}/python3"]) {
    const found = await find({ setting, folder: undefined, path: `.${path.delimiter}` });
    assert.equal(found.python, undefined);
  }
  assert.ok(!existsSync(at("project/python3.ran")));
});
