import assert from "node:assert/strict";
import { test } from "node:test";
import { inLabel, inNotification, inTerminal } from "../src/text";

test("links, icons and escape sequences are broken up, and read the same", () => {
  assert.equal(inNotification("no state [a](command:b)"), "no state [a]\u200b(command:b)");
  assert.equal(inLabel("a $(bug) b"), "a $\u200b(bug) b");
  assert.equal(inTerminal("a\u001b[2J\nb\r\n"), "a\ufffd[2J\r\nb\r\n");
});
