// The diagram's page.

import type { DiagramChoices, DiagramKind, Drawing } from "../src/messages";
import type { FromDiagramPage, Ready, ToDiagramPage } from "../src/messages";
import { Canvas, type Box } from "./canvas";
import { button, checkbox, html, svg } from "./dom";
import { MarkerView, shapesOf } from "./marker";
import { readPicture } from "./picture";

const LEGIBLE_SCALE = 0.75;
/** Text is small at one pixel to the point, and a network's tests are the smallest. */
const ENLARGEMENT = 1.15;
const NETWORK_ENLARGEMENT = 1.3;
/** A railroad is wrapped anew only when the width has changed by this much. */
const WIDTH_STEP = 40;
/** How much is kept in sight around a shape. */
const SURROUNDINGS = 24;
const KINDS: Record<DiagramKind, string> = {
  network: "Network",
  all: "All networks",
  calls: "Call graph",
  semantic: "Semantic network",
};
const DEPTHS = [1, 2, 3, 4, 0].map((depth) => [`${depth}`, depth ? `Depth ${depth}` : "All calls"]);

const vscode = acquireVsCodeApi();
const send = (message: FromDiagramPage | Ready) => vscode.postMessage(message);
const choose = (choices: Partial<DiagramChoices>) => send({ type: "choose", choices });

const canvas = new Canvas(LEGIBLE_SCALE);
const layer = svg("g");
const markerView = new MarkerView(layer);
const title = html("h1");
const back = button("←", "Back to the arc that opened this network", () => send({ type: "back" }));
const kind = menu("What to draw", Object.entries(KINDS), (value) =>
  choose({ kind: value as DiagramKind }),
);
const depth = menu("How many pushes away", DEPTHS, (value) => choose({ depth: Number(value) }));
const tests = checkbox("Tests", "Show each arc's test, or only a ?", () =>
  choose({ hasTests: tests.input.checked }),
);
const turn = button("Turn", "Lay the diagram out across, or downwards", () =>
  choose({ isAcross: !chosen?.isAcross }),
);
const exporter = button("Export SVG", "Save this diagram as an SVG file", () =>
  send({ type: "export" }),
);
const notice = html("div", { class: "notice", role: "alert" });
const footer = html("footer");
let chosen: DiagramChoices | undefined;
/** What the drawing on show is of. While that stays the same, so does the view. */
let subject = "";
let width = 0;

function menu(name: string, entries: string[][], changed: (value: string) => void) {
  const options = entries.map(([value = "", label = ""]) => html("option", { value }, label));
  const element = html("select", { "aria-label": name, title: name }, ...options);
  element.addEventListener("change", () => changed(element.value));
  return element;
}

function receive(message: ToDiagramPage): void {
  switch (message.type) {
    case "choices":
      back.hidden = !message.canGoBack;
      return showChoices(message.choices);
    case "diagram":
      return showDrawing(message);
    case "failure":
      canvas.element.hidden = exporter.disabled = true;
      title.textContent = footer.textContent = subject = "";
      return notice.replaceChildren(html("p", {}, message.message));
    case "cursor": {
      const legend = html("span", { class: "legend" }, "path of the last parse");
      footer.replaceChildren(...(layer.querySelector(".taken") ? [legend] : []));
      markerView.show(undefined);
      return markCursor(message.id);
    }
    case "step": {
      const { levels } = message.marker;
      const shown = levels.length > 4 ? ["…", ...levels.slice(-3)] : levels;
      footer.replaceChildren(html("span", { class: "levels" }, shown.join(" › ")), message.text);
      footer.title = `${levels.join(" › ")}\n${message.text}`;
      markCursor(null);
      const shape = markerView.show(message.marker);
      return shape && reveal(shape);
    }
  }
}

function showChoices(choices: DiagramChoices): void {
  chosen = choices;
  kind.value = choices.kind;
  depth.value = String(choices.depth);
  depth.hidden = choices.kind !== "calls";
  tests.input.checked = choices.hasTests;
  tests.label.hidden = choices.kind === "calls" || choices.kind === "semantic";
}

function showDrawing(drawing: Drawing): void {
  const picture = readPicture(drawing.svg);
  const isNetwork = !drawing.isRailroad && chosen?.kind !== "calls";
  const scale = isNetwork ? NETWORK_ENLARGEMENT : ENLARGEMENT;
  const before = subject;
  subject = JSON.stringify([drawing.title, chosen]);
  title.textContent = drawing.title;
  canvas.element.hidden = exporter.disabled = false;
  turn.hidden = drawing.isRailroad || chosen?.kind === "semantic";
  notice.replaceChildren();
  layer.setAttribute("transform", `scale(${scale})`);
  layer.replaceChildren(...picture.shapes);
  for (const id of drawing.links) makeLink(id, drawing.opens.includes(id));
  const entry = drawing.entry === null ? undefined : shapesOf(layer, drawing.entry)[0];
  const { x, y, width, height } = entry ? boxOf(entry) : { x: 0, y: 0, width: 0, height: 0 };
  const home = subject === before ? undefined : { x: x + width / 2, y: y + height / 2 };
  canvas.resize(picture.width * scale, picture.height * scale, home);
}

function makeLink(id: string, opens: boolean): void {
  const [shape, ...lines] = shapesOf(layer, id);
  if (!shape) return;
  shape.role = "link";
  shape.ariaLabel = [...shape.querySelectorAll("text")].map((text) => text.textContent).join(" ");
  if (shape.ariaLabel) shape.tabIndex = 0;
  shape.classList.toggle("arc", lines.length > 0);
  shape.classList.toggle("opens", opens);
  if (opens) shape.querySelector("title")?.append("\nClick to open; Shift+click for this arc");
  // A line is too thin to hit or to light up, so a wide, faint one lies under it.
  for (const edge of [shape, ...lines].filter((each) => each.matches(".edge:not(:has(.halo))"))) {
    const line = edge.querySelector("path");
    line?.before(svg("path", { class: "halo", d: line.getAttribute("d") ?? "" }));
  }
  const act = (event: MouseEvent | KeyboardEvent) =>
    send({ type: opens && !event.shiftKey ? "open" : "reveal", id });
  const point = (isOn: boolean) => lines.forEach((line) => line.classList.toggle("pointed", isOn));
  shape.addEventListener("click", act);
  shape.addEventListener("keydown", (event) => event.key === "Enter" && act(event));
  shape.addEventListener("focus", () => shape.matches(":focus-visible") && reveal(shape));
  shape.addEventListener("pointerenter", () => point(true));
  shape.addEventListener("pointerleave", () => point(false));
}

function markCursor(id: string | null): void {
  const shapes = id === null ? [] : shapesOf(layer, id);
  if (shapes[0]?.classList.contains("cursor")) return;
  for (const before of layer.querySelectorAll(".cursor")) before.classList.remove("cursor");
  for (const shape of shapes) shape.classList.add("cursor");
  if (shapes[0]) reveal(shapes[0]);
}

function reveal(shape: SVGGElement): void {
  const { x, y, width, height } = boxOf(shape);
  const room = SURROUNDINGS;
  canvas.reveal({ x, y: y - room, width, height: height + 2 * room });
}

function boxOf(shape: SVGGElement): Box {
  const { left, top, right, bottom } = shape.getBoundingClientRect();
  const toDrawing = canvas.picture.getScreenCTM()?.inverse();
  const from = new DOMPoint(left, top).matrixTransform(toDrawing);
  const to = new DOMPoint(right, bottom).matrixTransform(toDrawing);
  return { x: from.x, y: from.y, width: to.x - from.x, height: to.y - from.y };
}

function tellWidth(): void {
  const now = Math.floor(document.body.clientWidth / WIDTH_STEP) * WIDTH_STEP;
  if (now > 0 && now !== width) send({ type: "width", width: (width = now) });
}

canvas.element.ariaLabel = "Diagram";
canvas.picture.append(layer);
back.hidden = depth.hidden = true;
const tools = html("div", { class: "tools" }, kind, depth, tests.label, turn, ...canvas.buttons);
tools.append(exporter);
document.body.append(html("header", {}, back, title, tools), notice, canvas.element, footer);
window.addEventListener("message", (event: MessageEvent<ToDiagramPage>) => receive(event.data));
window.addEventListener("resize", tellWidth);
send({ type: "ready" });
tellWidth();
