// Turns DOT into SVG. It has a thread to itself, because Graphviz can take minutes.

import { parentPort } from "node:worker_threads";
import { instance } from "@viz-js/viz";

const graphviz = instance();

parentPort?.on("message", (dot: string) => {
  // A failure ends the thread, and reaches the extension as its error event.
  void graphviz.then((viz) => parentPort?.postMessage(viz.renderString(dot, { format: "svg" })));
});
