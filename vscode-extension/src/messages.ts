// What the panels' pages and the extension say to each other.

import type {
  Marker,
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

export type DiagramKind = "network" | "all" | "calls" | "semantic";

/** What the diagram's tools have chosen. A `depth` of 0 is the whole call graph. */
export interface DiagramChoices {
  kind: DiagramKind;
  isAcross: boolean;
  hasTests: boolean;
  depth: number;
}

export interface Drawing {
  title: string;
  svg: string;
  /** The ids of what can be clicked, of those that open a network, and of what to show first. */
  links: string[];
  opens: string[];
  entry: string | null;
  isRailroad: boolean;
}

export type ToDiagramPage =
  | { type: "choices"; choices: DiagramChoices; canGoBack: boolean }
  | ({ type: "diagram" } & Drawing)
  | { type: "failure"; message: string }
  | { type: "cursor"; id: string | null }
  | { type: "step"; marker: Marker; text: string };

export type FromDiagramPage =
  | { type: "choose"; choices: Partial<DiagramChoices> }
  | { type: "width"; width: number }
  | { type: "reveal" | "open"; id: string }
  | { type: "back" }
  | { type: "export" };

/** Every page says this once it is listening. */
export interface Ready {
  type: "ready";
}
