// The server's commands, as docs/protocol.md describes them.

export interface Position {
  line: number;
  character: number;
}

export interface Place {
  uri: string;
  range: { start: Position; end: Position };
}

/** A grammar, and perhaps a place in it, a sentence and a state to start from. */
export interface Target {
  uri: string;
  position?: Position;
  sentence?: string;
  start?: string;
  /** Which of the grammar's examples the sentence is. In a dialogue, those above it come first. */
  example?: number;
}

/** Its place is the state's name for "entered" and "failed", and otherwise the arc. */
export interface TraceLine extends Place {
  text: string;
  depth: number;
  step: number;
  happening: string;
  state: string;
  /** How many words have been read. */
  position: number;
  /** The word being read. Empty at the end. */
  word: string;
}

export interface TracePage {
  lines: TraceLine[];
  total: number;
}

export interface TraceQuery {
  run: number;
  filter: "all" | "path";
  parse: number;
  offset: number;
  limit: number;
}

/** Trees are flat lists of these, in preorder. */
export interface TreeNode {
  label: string;
  depth: number;
}

/** The step that made a node, and the steps and words that its level spans. */
export interface Origin {
  step: number;
  pushed: number;
  popped: number;
  words: [number, number];
}

export type TreeFormat = "svg" | "dot" | "latex";

export interface Turn {
  sentence: string;
  status: ParseResult["status"];
  reply: string;
}

export interface ParseOptions {
  all?: boolean;
  most?: number;
  arcs?: boolean;
  again?: boolean;
  aside?: boolean;
  trace?: boolean;
  dryRun?: boolean;
}

export interface ParseResult {
  sentence: string;
  status: "parsed" | "rejected" | "limit" | "error";
  parses: string[];
  parsesTruncated?: boolean;
  printed: string;
  message?: string;
  errorAt?: Place;
  needsSentence?: boolean;
  needsLexicon?: boolean;
  unknownWords?: string[];
  start?: string | null;
  parsesFrom?: string;
  example?: number | null;
  expectation?: ExampleResult & { summary: string; details: string[] };
  dialogue?: Turn[];
  words?: string[];
  run?: number | null;
  trees: TreeNode[][];
  fragments?: string[];
  explanation: ({ text: string; detail?: boolean } & Partial<Place>)[];
  trace: TraceLine[];
  traceTotal: number;
  traceTruncated: boolean;
}

export interface Step {
  state: string;
  star: string;
  registers: { name: string; value: string }[];
  hold: { category: string; value: string }[];
  input: string[];
  stack: string[];
}

export interface GraphOptions {
  network?: string;
  run?: number;
  parse?: number;
  step?: number;
  calls?: boolean;
  depth?: number;
  direction?: "across" | "down";
  tests?: boolean;
  width?: number;
}

export interface Marker {
  id: string | null;
  fails: boolean;
  trail: string[];
  abandoned: string[];
  levels: string[];
}

export interface Graph {
  title: string;
  dot: string;
  svg?: string;
  links: Record<string, Place>;
  opens: Record<string, Place>;
  entry: string | null;
  network: string | null;
  marker?: Marker;
}

export interface Example extends Place {
  sentence: string;
  mustParse: boolean;
}

export interface ExampleResult extends Place {
  sentence: string;
  passed: boolean;
  verdict: string;
  message?: string;
  expected?: string | null;
  actual?: string | null;
}

export interface ArcCount extends Place {
  count: number;
}

export interface Status {
  dialect: string | null;
  start: string | null;
  files: string[];
  lexicons: string[];
}

/** Each command's argument and result. */
export interface Commands {
  "atn.parse": [Target & ParseOptions, ParseResult];
  "atn.trace": [TraceQuery, TracePage];
  "atn.step": [{ run: number; step: number }, Step];
  "atn.origins": [{ run: number; parse: number }, Origin[]];
  "atn.tree": [{ run: number; parse: number; format: TreeFormat }, string];
  "atn.createLexicon": [Target, unknown];
  "atn.addWords": [Target, unknown];
  "atn.reset": [Target, unknown];
  "atn.semanticNetwork": [Target, { json: { nodes: unknown[] }; dot: string }];
  "atn.graph": [Target & GraphOptions, Graph];
  "atn.fixAll": [Target, { applied: boolean }];
  "atn.explainRule": [{ rule: string }, { uri: string }];
  "atn.status": [Target, Status];
  "atn.dialects": [object, { name: string; title: string; extension: string }[]];
  "atn.starter": [{ uri: string; dialect: string }, { files: string[] }];
  "atn.generate": [Target, { sentences: string[]; start: string; isWhole: boolean }];
  "atn.examples": [Target, Example[]];
  "atn.test": [Target & { lines?: number[] }, { results: ExampleResult[]; arcs: ArcCount[] }];
  "atn.extend": [Target & { pattern: string }, unknown];
}
