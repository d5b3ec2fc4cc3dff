// What the panels' pages and the extension say to each other.

import type {
  Origin,
  ParseResult,
  Place,
  Step,
  TraceLine,
  TracePage,
  TraceQuery,
} from "./protocol";

/** What the parse panel's form holds. An empty `start` is the grammar's own. */
export interface Question {
  sentence: string;
  start: string;
  all: boolean;
  arcs: boolean;
}

export type ToParsePage =
  | { type: "question"; question: Question; history: string[] }
  | { type: "running" }
  /** `isPartial`: the first parse, while the others and the trace are still being found. */
  | { type: "result"; result: ParseResult; again: boolean; isPartial: boolean }
  | { type: "reset" }
  | { type: "origins"; run: number; parse: number; origins: Origin[] }
  | { type: "failure"; message: string }
  | { type: "page"; query: TraceQuery; page: TracePage | null }
  | { type: "step"; run: number; step: number; details: Step | null }
  | { type: "select"; wanted: number | Place };

export type FromParsePage =
  | { type: "parse"; question: Question; again: boolean }
  | { type: "stop" }
  | { type: "history" }
  | { type: "debug"; question: Question }
  | { type: "reset" }
  | { type: "lexicon" }
  | { type: "words" }
  | { type: "export"; parse: number }
  | { type: "origins"; run: number; parse: number }
  | { type: "chose"; parse: number }
  | { type: "page"; query: TraceQuery }
  | { type: "step"; run: number; line: TraceLine }
  | { type: "reveal"; place: Place; focus: boolean };

export type DiagramKind = "network" | "calls" | "semantic";

export type ToDiagramPage =
  | { type: "diagram"; kind: DiagramKind; title: string; svg: string; links: string[] }
  | { type: "failure"; kind: DiagramKind; message: string }
  | { type: "cursor"; id: string | null };

export type FromDiagramPage =
  | { type: "kind"; kind: DiagramKind }
  | { type: "reveal"; id: string }
  | { type: "turn" }
  | { type: "export" };

/** Every page says this once it is listening. */
export interface Ready {
  type: "ready";
}
