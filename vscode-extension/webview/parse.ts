// The parse panel's page.

import type { FromParsePage, Ready, ToParsePage } from "../src/messages";
import type { ParseResult, Place, TraceLine, TracePage, TraceQuery } from "../src/protocol";
import { button, checkbox, counted, html, section } from "./dom";
import { DialogueView } from "./dialogue";
import { Form } from "./form";
import { Outline, PAGE_LINES } from "./outline";
import { Player } from "./player";
import { linked, ResultView } from "./result";
import { describeStep } from "./step";
import { Tape } from "./tape";
import { TraceView } from "./trace";

const FORGOTTEN = "The server no longer has this trace. Parse the sentence again.";
const HINT =
  "Choose a step to see its arc, with the registers, hold list and input at that moment.";
const VERDICTS = {
  parsed: "Parsed",
  rejected: "Rejected",
  limit: "Stopped at a limit",
  error: "Error",
};

const vscode = acquireVsCodeApi();
const send = (message: FromParsePage | Ready) => vscode.postMessage(message);

const verdict = html("span", { class: "verdict", role: "status" });
const stop = button("Stop", "Stop this parse", () => send({ type: "stop" }));
const notice = html("div", { class: "notice", role: "alert" });
const form = new Form(send, html("span", { class: "status" }, verdict, stop));
const resultView = new ResultView(send, {
  turned() {
    send({ type: "chose", parse: resultView.index });
    if (onlyPath.input.checked) showTrace(false);
    askForOrigins();
  },
  chose: ({ step }) => goTo((line) => line.step === step),
  parseFromUsualStart: () => form.parseFromUsualStart(shown?.sentence ?? ""),
});
const dialogueView = new DialogueView(() => send({ type: "reset" }));
const traceView = new TraceView({
  chose: chooseStep,
  failed: () => warn(FORGOTTEN),
  interrupted: (isToggle) => (isToggle ? player.toggle() : player.pause()),
});
const player: Player = new Player(traceView);
const tape = new Tape((position) => goTo((line) => line.position === position));
const details = html("div", {
  class: "details",
  tabindex: 0,
  role: "group",
  "aria-label": "This step",
});
const length = html("span", { class: "note length" });
const onlyPath = checkbox("Successful path", "Leave out the steps that led nowhere", () =>
  showTrace(false),
);
const fold = button("Fold", "Fold every PUSH", () => traceView.foldAll());
const unfold = button("Unfold", "Unfold everything", () => traceView.unfoldAll());
const trace = section(
  "Trace",
  [length, onlyPath.label, fold, unfold],
  html("div", { class: "playing" }, player.element, tape.element),
  html("div", { class: "panes" }, traceView.element, details),
);
const main = html("main", { hidden: "" }, resultView.element, trace);

let shown: ParseResult | undefined;
let tracedSentence = "";
let chosenStep: number | undefined;
/** Counts the traces asked for, so that one which comes late is dropped. */
let traces = 0;
const awaitedPages = new Map<string, (page: TracePage | null) => void>();

function receive(message: ToParsePage): void {
  switch (message.type) {
    case "question":
      return form.show(message.question, message.history);
    case "running":
      document.body.ariaBusy = "true";
      document.body.classList.remove("partial");
      player.pause();
      return;
    case "result":
      return showResult(message.result, message.again, message.isPartial);
    case "reset":
      shown = undefined;
      main.hidden = true;
      player.pause();
      notice.replaceChildren();
      setVerdict("parsed", "");
      dialogueView.show([]);
      return form.focus();
    case "origins":
      if (message.run !== shown?.run || message.parse !== resultView.index) return;
      resultView.tree.link(message.origins);
      return followInTree();
    case "failure":
      setVerdict("error", "No result");
      main.classList.add("stale");
      return warn(message.message);
    case "page":
      awaitedPages.get(JSON.stringify(message.query))?.(message.page);
      return;
    case "step":
      if (message.run !== shown?.run || message.step !== chosenStep) return;
      return message.details
        ? details.replaceChildren(describeStep(message.details))
        : warn(FORGOTTEN);
    case "select": {
      const { wanted } = message;
      return goTo((line) =>
        typeof wanted === "number" ? line.step === wanted : isAt(line, wanted),
      );
    }
  }
}

function goTo(test: (line: TraceLine) => boolean): void {
  player.pause();
  traceView.selectNext(test);
}

function isAt({ uri, range: { start } }: Place, place: Place): boolean {
  const { line, character } = place.range.start;
  return uri === place.uri && start.line === line && start.character === character;
}

function showResult(result: ParseResult, again: boolean, isPartial: boolean): void {
  // The others are on their way, and one of them is being looked at.
  if (isPartial && again && resultView.index > 0) return;
  const { status, parses, message, explanation } = result;
  const count = (result.parsesTruncated ? "First " : "") + counted(parses.length, "parse");
  setVerdict(status, status === "parsed" && parses.length > 1 ? count : VERDICTS[status]);
  if (!message) verdict.dataset.expected = result.expectation?.verdict ?? "";
  document.body.ariaBusy = String(isPartial);
  document.body.classList.toggle("partial", isPartial);
  const isExplained = explanation.some(({ text }) => text === message);
  if (message && !isExplained) warn(message, result.errorAt);
  else notice.replaceChildren();
  // Halfway through an edit the grammar cannot be read. The last result stays, faded.
  const isStale = again && status === "error" && result.traceTotal === 0;
  main.classList.toggle("stale", isStale);
  if (isStale) return;
  shown = result;
  main.hidden = false;
  form.showUsualStart(result.start ?? "");
  dialogueView.show(result.dialogue);
  resultView.show(result, again);
  if (resultView.index > 0) send({ type: "chose", parse: resultView.index });
  // The last trace keeps its place until the new one comes, so that nothing jumps.
  trace.inert = isPartial;
  if (isPartial) return;
  onlyPath.label.hidden = parses.length === 0;
  trace.hidden = result.traceTotal === 0;
  tape.show(result.words ?? []);
  showTrace(again && result.sentence === tracedSentence);
  tracedSentence = result.sentence;
  askForOrigins();
}

function askForOrigins(): void {
  if (typeof shown?.run === "number" && shown.parses.length > 0)
    send({ type: "origins", run: shown.run, parse: resultView.index });
}

function followInTree(): void {
  tape.span(resultView.tree.follow(chosenStep)?.words);
}

function setVerdict(status: ParseResult["status"], text: string): void {
  document.body.ariaBusy = "false";
  verdict.dataset.status = status;
  verdict.dataset.expected = "";
  verdict.textContent = text;
}

function warn(text: string, place?: Place): void {
  notice.replaceChildren(linked(text, place, send));
}

function showTrace(keepView: boolean): void {
  const number = ++traces;
  if (typeof shown?.run !== "number") return;
  const { run, trace: lines, traceTotal: total, traceTruncated } = shown;
  const filter = onlyPath.input.checked && shown.parses.length > 0 ? "path" : "all";
  const parse = resultView.index;
  const fetch = (offset: number) => fetchPage({ run, filter, parse, offset, limit: PAGE_LINES });
  const show = (first: TracePage) => {
    if (number !== traces) return;
    const isCut = traceTruncated && filter === "all";
    length.textContent = (isCut ? "first " : "") + counted(first.total, "step");
    chosenStep = undefined;
    player.pause();
    tape.mark(undefined, undefined);
    followInTree();
    details.replaceChildren(html("p", { class: "note" }, HINT));
    traceView.show(new Outline(first, fetch), keepView);
  };
  if (filter === "all") show({ lines, total });
  else fetch(0).then(show, () => warn(FORGOTTEN));
}

async function fetchPage(query: TraceQuery): Promise<TracePage> {
  const key = JSON.stringify(query);
  const page = await new Promise<TracePage | null>((resolve) => {
    awaitedPages.set(key, resolve);
    send({ type: "page", query });
  });
  awaitedPages.delete(key);
  if (!page) throw new Error(FORGOTTEN);
  return page;
}

function chooseStep(line: TraceLine, before: TraceLine | undefined, open: boolean): void {
  const { uri, range, step } = line;
  if (typeof shown?.run !== "number") return;
  chosenStep = step;
  tape.mark(line, before);
  followInTree();
  send({ type: "step", run: shown.run, line });
  // After an edit that did not parse, the places are no longer true.
  if (!main.classList.contains("stale"))
    send({ type: "reveal", place: { uri, range }, focus: open });
}

stop.className = "stop";
trace.hidden = true;
document.body.append(form.element, notice, dialogueView.element, main);
window.addEventListener("message", (event: MessageEvent<ToParsePage>) => receive(event.data));
window.addEventListener("focus", () => document.activeElement === document.body && form.focus());
send({ type: "ready" });
