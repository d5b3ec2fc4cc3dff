// The diagram's page.

import type { DiagramKind, FromDiagramPage, Ready, ToDiagramPage } from "../src/messages";
import { Canvas } from "./canvas";
import { button, html, svg } from "./dom";
import { readPicture } from "./picture";

const LEGIBLE_SCALE = 0.75;
/** Graphviz measures in points, and its text is small at one pixel to the point. */
const ENLARGEMENT = 1.3;
const KINDS: Record<DiagramKind, string> = {
  network: "Network at the cursor",
  calls: "Call graph",
  semantic: "Semantic network",
};

const vscode = acquireVsCodeApi();
const send = (message: FromDiagramPage | Ready) => vscode.postMessage(message);

const canvas = new Canvas(LEGIBLE_SCALE);
const title = html("h1");
const options = Object.entries(KINDS).map(([value, label]) => html("option", { value }, label));
const kind = html("select", { "aria-label": "What to draw" }, ...options);
const turn = button("Turn", "Lay the diagram out across, or downwards", () => {
  isTurning = true;
  send({ type: "turn" });
});
const exporter = button("Export SVG", "Save this diagram as an SVG file", () =>
  send({ type: "export" }),
);
const notice = html("div", { class: "notice", role: "alert" });
const legend = html("span", { class: "legend", hidden: "" }, "path of the last parse");
let isTurning = false;

function receive(message: ToDiagramPage): void {
  if (message.type === "cursor") return markCursor(message.id);
  kind.value = message.kind;
  canvas.element.hidden = exporter.disabled = message.type === "failure";
  if (message.type === "failure") {
    title.textContent = "";
    legend.hidden = true;
    return notice.replaceChildren(html("p", {}, message.message));
  }
  const { shapes, width, height } = readPicture(message.svg);
  const keepsView = title.textContent === message.title && !isTurning;
  isTurning = false;
  title.textContent = message.title;
  notice.replaceChildren();
  canvas.picture.replaceChildren(svg("g", { transform: `scale(${ENLARGEMENT})` }, ...shapes));
  const home =
    width > height
      ? { x: 0, y: (height * ENLARGEMENT) / 2 }
      : { x: (width * ENLARGEMENT) / 2, y: 0 };
  canvas.resize(width * ENLARGEMENT, height * ENLARGEMENT, keepsView ? undefined : home);
  legend.hidden = !canvas.picture.querySelector(".taken");
  for (const id of message.links) makeLink(id);
}

function makeLink(id: string): void {
  const shape = canvas.picture.getElementById(id) as SVGGElement | null;
  if (!shape) return;
  shape.role = "link";
  shape.ariaLabel = [...shape.querySelectorAll("text")].map((text) => text.textContent).join(" ");
  if (shape.ariaLabel) shape.tabIndex = 0;
  // A line is too thin to hit, so a wide, faint one lies under it.
  const line = shape.classList.contains("edge") ? shape.querySelector("path") : null;
  line?.before(svg("path", { class: "halo", d: line.getAttribute("d") ?? "" }));
  shape.addEventListener("click", () => send({ type: "reveal", id }));
  shape.addEventListener(
    "keydown",
    (event) => event.key === "Enter" && send({ type: "reveal", id }),
  );
  shape.addEventListener("focus", () => shape.matches(":focus-visible") && reveal(shape));
}

function markCursor(id: string | null): void {
  const before = canvas.picture.querySelector(".cursor");
  const shape = id === null ? null : (canvas.picture.getElementById(id) as SVGGElement | null);
  if (shape === before) return;
  before?.classList.remove("cursor");
  shape?.classList.add("cursor");
  if (shape) reveal(shape);
}

function reveal(shape: SVGGElement): void {
  const { left, top, right, bottom } = (
    shape.querySelector("text") ?? shape
  ).getBoundingClientRect();
  const toDrawing = canvas.picture.getScreenCTM()?.inverse();
  const from = new DOMPoint(left, top).matrixTransform(toDrawing);
  const to = new DOMPoint(right, bottom).matrixTransform(toDrawing);
  canvas.reveal({ x: from.x, y: from.y, width: to.x - from.x, height: to.y - from.y });
}

kind.addEventListener("change", () => send({ type: "kind", kind: kind.value as DiagramKind }));
canvas.element.ariaLabel = "Diagram";
const tools = html("div", { class: "tools" }, kind, turn, ...canvas.buttons, exporter);
document.body.append(html("header", {}, title, tools), notice, canvas.element, legend);
window.addEventListener("message", (event: MessageEvent<ToDiagramPage>) => receive(event.data));
send({ type: "ready" });
