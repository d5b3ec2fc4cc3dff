// Building elements. Strings only ever become text nodes and attribute values.

type Attributes = Record<string, string | number>;
type Child = Node | string;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function button(label: string, title: string, act: () => void): HTMLButtonElement {
  const element = html("button", { type: "button", title }, label);
  if (label.length === 1) element.ariaLabel = title;
  element.addEventListener("click", act);
  return element;
}

/** A button that stays pressed until it is pressed again. */
export function toggle(label: string, title: string, changed: () => void): HTMLButtonElement {
  const element = button(label, title, () => {
    element.ariaPressed = String(element.ariaPressed !== "true");
    changed();
  });
  element.ariaPressed = "false";
  return element;
}

export function checkbox(text: string, title: string, changed: () => void) {
  const input = html("input", { type: "checkbox" });
  input.addEventListener("change", changed);
  return { input, label: html("label", { title }, input, text) };
}

/** A part of a page under a heading that folds it away. */
export function section(title: string, tools: Child[], ...content: Child[]): HTMLElement {
  const heading = button(title, `Show or hide: ${title}`, () => {
    heading.ariaExpanded = String(!element.classList.toggle("closed"));
  });
  heading.className = "heading";
  heading.ariaExpanded = "true";
  const header = html("header", {}, heading, html("div", { class: "tools" }, ...tools));
  const body = html("div", { class: "content" }, ...content);
  const element = html("section", { class: title.toLowerCase() }, header, body);
  return element;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
