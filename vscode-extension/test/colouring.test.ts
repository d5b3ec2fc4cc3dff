import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { manifest, PYTHON } from "./support";

const wasm = readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: (scope) => {
    const path = manifest.contributes.grammars.find((each) => each.scopeName === scope)?.path ?? "";
    return Promise.resolve(textmate.parseRawGrammar(readFileSync(path, "utf8"), path));
  },
});

/** Checks that in `source` each piece of text is one token, with a scope that begins as given. */
async function check(language: string, source: string, expected: Record<string, string>) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  const scopes = new Map<string, string>();
  let stack = textmate.INITIAL;
  for (const line of source.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    for (const token of tokens) {
      const text = line.slice(token.startIndex, token.endIndex).trim();
      if (!scopes.has(text)) scopes.set(text, token.scopes.at(-1) ?? "");
    }
  }
  const found = Object.entries(expected).map(([text, scope]) => [
    text,
    scopes.get(text)?.slice(0, scope.length),
  ]);
  assert.deepEqual(Object.fromEntries(found), expected, source);
}

const [STATE, ARC, REGISTER] = [
  "entity.name.type.state",
  "keyword.control.arc",
  "variable.other.register",
];

test("a PLANES network", () =>
  check("atn", "(defatn noun-phrase\n  ((np: (cat det (getf sg $v) (setr head *) (to np:det)))", {
    defatn: "storage.type",
    "noun-phrase": "entity.name.namespace",
    "np:": STATE,
    cat: ARC,
    det: "variable.other.constant.category",
    $v: REGISTER,
    setr: "support.function",
    head: REGISTER,
    "*": "variable.language",
    "np:det": STATE,
  }));

test("bare states in capitals, and GATN's forms", () =>
  check(
    "atn",
    '(S/\n (PUSH NP/ T (TO S/NP)))\n(^^ defun say (w) "hi ; there")\n(g (to (g/end) t))',
    {
      "S/": STATE,
      PUSH: ARC,
      "NP/": STATE,
      T: "constant.language",
      "S/NP": STATE,
      say: "entity.name.function",
      "hi ; there": "string",
      "g/end": STATE,
    },
  ));

test("every type of arc that the toolchain declares", async () => {
  const list = "from atn_core.frontends.lisp_atn.arc_types import ALL_ARC_NAMES as n; print(*n)";
  const names = execFileSync(PYTHON, ["-c", list], { cwd: "..", encoding: "utf8" })
    .trim()
    .split(" ");
  assert.ok(names.length > 10);
  for (const name of names) await check("atn", `(${name} x t)`, { [name]: ARC });
});

test("a name that only begins like an arc is not one", () =>
  check("atn", "(category tot 12th)", {
    category: "source.atn",
    tot: "source.atn",
    "12th": "source.atn",
  }));

test("examples and directives stand out from comments", () =>
  check("atn", ";; atn: dialect=planes\n;>> *a the\n;=> (S A)\n; (cat n t)", {
    "atn:": "keyword",
    dialect: "entity.other.attribute-name",
    ";>>": "keyword",
    "*": "keyword.control.rejected",
    "a the": "string",
    "(S A)": "constant",
    "; (cat n t)": "comment",
  }));

test("an escaped mark opens no comment or string", async () => {
  for (const mark of ["/;", '/"', "\\;", "|;|", '|"|', '#\\"', "#\\("]) {
    await check("atn", `(wrd ${mark} t (to next))`, { [mark]: "constant.character", next: STATE });
  }
});

test("block comments nest", () =>
  check("atn", "#| a #| b |#\n(to hidden) |#\n(to shown)", {
    "(to hidden)": "comment",
    shown: STATE,
  }));

test("an HGSL definition", () =>
  check("hgsl", "NET-DEF #NP ; nouns\n { - {DET} !; !} <agree #VP (lastwrd)> / !and/or #PP }", {
    "NET-DEF": "storage.type",
    "#NP": "entity.name.type",
    "; nouns": "comment",
    "-": "keyword.control",
    DET: "variable.other.constant.category",
    "!;": "constant.character",
    "!}": "constant.character",
    agree: "entity.name.function",
    "!and/or": "constant.character",
    "#PP": "entity.name.type",
  }));

test("an unclosed condition ends at the next definition", () =>
  check("hgsl", "NET-DEF #A { <agree (x }\nnet-def #B NOUN", {
    "net-def": "storage",
    NOUN: "variable",
  }));

test("the lexicon formats", () =>
  check(
    "atn-lexicon",
    `(don't v s-ed features (x))\n(/; mark *)\n("a" ((ctgy . art)))\n[ROCK N -S]`,
    {
      "don't": "entity.name.type.word",
      "s-ed": "constant.language.paradigm",
      features: "keyword",
      "/;": "entity.name.type.word",
      a: "string",
      ctgy: "keyword",
      ROCK: "entity.name.type.word",
    },
  ));
