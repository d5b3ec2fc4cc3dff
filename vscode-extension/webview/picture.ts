// A diagram's SVG, rebuilt from plain shapes and text. Links, images and scripts cannot get through.

import { svg } from "./dom";

const SHAPES = ["g", "path", "polygon", "polyline", "ellipse", "rect", "text"] as const;
const ATTRIBUTES = new Set([
  ...["id", "class", "transform", "d", "points", "x", "y", "cx", "cy", "rx", "ry"],
  ...["width", "height"],
  ...["fill", "stroke", "stroke-width", "stroke-dasharray"],
  ...["text-anchor", "font-family", "font-size", "font-weight", "font-style"],
]);

export function readPicture(source: string): {
  shapes: SVGElement[];
  width: number;
  height: number;
} {
  const root = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const [, , width = 1, height = 1] = (root.getAttribute("viewBox") ?? "").split(" ").map(Number);
  root.querySelector(".graph > polygon")?.remove(); // the white page
  return { shapes: [...root.children].flatMap(rebuilt), width, height };
}

function rebuilt(element: Element): SVGElement[] {
  // Graphviz wraps whatever has a tooltip in a link. Its own titles are only its names for things.
  const title = element.querySelector(":scope > title:has(+ rect)")?.textContent;
  const tooltip = (element.getAttribute("xlink:title") ?? title)?.trim();
  const tag = element.localName === "a" ? "g" : SHAPES.find((shape) => shape === element.localName);
  if (!tag) return [];
  const copy = svg(tag);
  for (const { name, value } of element.attributes) {
    if (ATTRIBUTES.has(name)) copy.setAttribute(name, value);
  }
  if (tooltip) copy.append(svg("title", {}, tooltip));
  if (tag === "text") copy.append(element.textContent);
  for (const child of element.children) copy.append(...rebuilt(child));
  return [copy];
}
