// A drawing that scrolls, drags and zooms. The SVG element is only ever the size of the window.

import { button, html, svg } from "./dom";

const ZOOM_STEP = 1.25;
const LARGEST_SCALE = 4;
const DRAG_PIXELS = 4;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export class Canvas {
  readonly picture = svg("svg");
  private readonly extent = html("div", { class: "extent" }, this.picture);
  readonly element = html("div", { class: "canvas", tabindex: 0 }, this.extent);
  readonly buttons = [
    button("−", "Zoom out (-)", () => this.zoom(this.scale / ZOOM_STEP)),
    button("+", "Zoom in (+)", () => this.zoom(this.scale * ZOOM_STEP)),
    button("Fit", "Fit the whole drawing (0)", () => this.zoom(this.fittingScale())),
  ];
  private width = 1;
  private height = 1;
  private scale = 1;
  /** Until the user zooms or scrolls, the view is chosen anew when the window changes size. */
  private home: { x: number; y: number } | undefined;

  /** `paint` is told the part of the drawing that is in sight. */
  constructor(
    private readonly legibleScale: number,
    private readonly paint?: (box: Box) => void,
  ) {
    const { element } = this;
    new ResizeObserver(() => this.arrange()).observe(element);
    element.addEventListener("scroll", () => this.update());
    element.addEventListener("keydown", (event) => this.onKey(event));
    element.addEventListener("pointerdown", (event) => this.drag(event));
    element.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
  }

  /** Takes a new drawing. With a `home` the view starts afresh, around that point. */
  resize(width: number, height: number, home?: { x: number; y: number }): void {
    this.width = width;
    this.height = height;
    this.home = home ?? this.home;
    this.arrange();
  }

  /** Scrolls, if need be, to bring a part of the drawing into sight. */
  reveal(part: Box): void {
    const view = this.view();
    const x = part.x + part.width / 2;
    const y = part.y + part.height / 2;
    const isAcross = part.x >= view.x && part.x + part.width <= view.x + view.width;
    const isDown = part.y >= view.y && part.y + part.height <= view.y + view.height;
    if (isAcross && isDown) return;
    const to = {
      x: isAcross ? view.x + view.width / 2 : x,
      y: isDown ? view.y + view.height / 2 : y,
    };
    this.home &&= to;
    this.centre(to.x, to.y);
  }

  private arrange(): void {
    if (this.home) this.scale = Math.max(this.legibleScale, this.fittingScale());
    this.stretch();
    if (this.home) this.centre(this.home.x, this.home.y);
    this.update();
  }

  private fittingScale(): number {
    const { offsetWidth, offsetHeight } = this.element;
    return Math.min(1, (offsetWidth - 1) / this.width, (offsetHeight - 1) / this.height);
  }

  private zoom(scale: number): void {
    const { x, y, width, height } = this.view();
    this.home = undefined;
    this.scale = Math.min(LARGEST_SCALE, Math.max(scale, this.fittingScale() / 2));
    this.stretch();
    this.centre(x + width / 2, y + height / 2);
  }

  private stretch(): void {
    this.extent.style.width = `${this.width * this.scale}px`;
    this.extent.style.height = `${this.height * this.scale}px`;
  }

  private centre(x: number, y: number): void {
    const { element, scale } = this;
    element.scrollTo(x * scale - element.clientWidth / 2, y * scale - element.clientHeight / 2);
    this.update();
  }

  /** A drawing smaller than the window is centred in it. */
  private view(): Box {
    const { element, scale } = this;
    const width = element.clientWidth / scale;
    const height = element.clientHeight / scale;
    const x = width > this.width ? (this.width - width) / 2 : element.scrollLeft / scale;
    const y = height > this.height ? (this.height - height) / 2 : element.scrollTop / scale;
    return { x, y, width, height };
  }

  private update(): void {
    const view = this.view();
    const { clientWidth, clientHeight } = this.element;
    if (clientWidth === 0 || clientHeight === 0) return;
    this.picture.style.width = `${clientWidth}px`;
    this.picture.style.height = `${clientHeight}px`;
    this.picture.setAttribute("viewBox", `${view.x} ${view.y} ${view.width} ${view.height}`);
    this.paint?.(view);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "+" || event.key === "=") this.zoom(this.scale * ZOOM_STEP);
    else if (event.key === "-") this.zoom(this.scale / ZOOM_STEP);
    else if (event.key === "0") this.zoom(this.fittingScale());
    else if (/^(Arrow|Page|Home|End)/.test(event.key)) this.home = undefined;
  }

  private onWheel(event: WheelEvent): void {
    this.home = undefined;
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(this.scale * ZOOM_STEP ** (-event.deltaY / 100));
  }

  private drag(down: PointerEvent): void {
    const { element } = this;
    const isOnScrollBar = down.target === element;
    if (isOnScrollBar) this.home = undefined;
    if (isOnScrollBar || down.button !== 0) return;
    const { scrollLeft, scrollTop } = element;
    const done = new AbortController();
    const move = (event: PointerEvent) => {
      const across = event.clientX - down.clientX;
      const along = event.clientY - down.clientY;
      if (event.buttons === 0) return done.abort();
      if (Math.hypot(across, along) < DRAG_PIXELS) return;
      element.setPointerCapture(down.pointerId); // so that the end of a drag is not a click
      this.home = undefined;
      element.scrollTo(scrollLeft - across, scrollTop - along);
    };
    element.addEventListener("pointermove", move, { signal: done.signal });
    element.addEventListener("pointerup", () => done.abort(), { signal: done.signal });
  }
}
