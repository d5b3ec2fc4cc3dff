// The parser's configuration at one step.

import type { Step } from "../src/protocol";
import { html } from "./dom";

export function describeStep({ state, star, input, registers, hold, stack }: Step): HTMLElement {
  const list = html("dl");
  const add = (name: string, value: string, kind = "") => {
    const shown = value ? html("dd", {}, value) : html("dd", { class: "note" }, "empty");
    list.append(html("dt", { class: kind }, name), shown);
  };
  add("State", state);
  add("Input", input.join(" "));
  add("*", star, "register");
  for (const { name, value } of registers) add(name, value, "register");
  add("Hold list", hold.map(({ category, value }) => `${category}: ${value}`).join("\n"));
  add("Levels", stack.join(" ‹ "));
  return list;
}
