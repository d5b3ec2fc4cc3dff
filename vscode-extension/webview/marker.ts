// The marker that a trace moves through a diagram, and the path that it leaves behind.

import type { Marker } from "../src/protocol";
import { svg } from "./dom";
import { route } from "./route";

const RADIUS = 5;
const MOVE_MILLISECONDS = 220;
const MARKS = ["here", "trail", "abandoned"];

export class MarkerView {
  private readonly dot = svg("circle", { class: "marker", r: RADIUS });
  private last: Marker | undefined;

  /** `layer` holds the drawing, which is replaced when the parse goes to another network. */
  constructor(private readonly layer: SVGGElement) {}

  /** Gives the shape that it is on. */
  show(marker: Marker | undefined): SVGGElement | undefined {
    const { layer, dot } = this;
    const last = dot.isConnected ? this.last : undefined;
    this.last = marker;
    for (const shape of layer.querySelectorAll(MARKS.map((mark) => `.${mark}`).join()))
      shape.classList.remove(...MARKS);
    layer.classList.toggle("fails", marker?.fails ?? false);
    const shape = marker?.id ? shapesOf(layer, marker.id)[0] : undefined;
    if (!marker?.id || !shape) {
      dot.remove();
      return undefined;
    }
    this.mark(marker.abandoned, "abandoned");
    this.mark(marker.trail, "trail");
    this.mark([marker.id], "here");
    if (!last) layer.append(dot);
    const stops = route(last, marker).flatMap((id) => this.seat(id) ?? []);
    dot.style.transform = stops.at(-1) ?? "";
    if (stops.length > 1 && !matchMedia("(prefers-reduced-motion)").matches)
      dot.animate({ transform: stops }, { duration: MOVE_MILLISECONDS, easing: "ease-out" });
    return shape;
  }

  private mark(ids: string[], name: string): void {
    for (const id of new Set(ids))
      for (const shape of shapesOf(this.layer, id)) shape.classList.add(name);
  }

  /** At the shape's left side, where it covers no text. */
  private seat(id: string): string | undefined {
    const shape = shapesOf(this.layer, id)[0];
    if (!shape) return undefined;
    const { left, top, height } = shape.getBoundingClientRect();
    const { x, y } = new DOMPoint(left, top + height / 2).matrixTransform(
      this.layer.getScreenCTM()?.inverse(),
    );
    return `translate(${x - RADIUS / 2}px, ${y}px)`;
  }
}

/** A state or an arc, and then the lines that an arc runs along. */
export function shapesOf(layer: Element, id: string): SVGGElement[] {
  const name = CSS.escape(id);
  return [`#${name}`, `.${name}`].flatMap((each) => [...layer.querySelectorAll<SVGGElement>(each)]);
}
