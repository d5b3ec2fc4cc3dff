"""A copy of any operator or arc type, under a new name, parses, lints and hovers as it does."""

import os
import re
from functools import cache, wraps
from itertools import groupby
from typing import NamedTuple

import pytest

from atn_core.base.limits import Limits
from atn_core.examples.reader import grammar_examples
from atn_core.frontends.registry import DIALECTS
from atn_core.ide.features.hover import hover
from atn_core.ide.symbols.cursor import Cursor
from atn_core.ide.symbols.index import Index
from atn_core.lint.options import LintOptions
from atn_core.lint.registry import all_rules
from atn_core.lint.runner import check_grammar
from atn_core.lisp.operator import LISP, Role
from atn_core.model.uses import Kind
from atn_core.parsing.method_choice import Method
from atn_core.parsing.parser import Parser
from atn_core.project.loader import load_grammar
from atn_core.project.snapshot import snapshot_of
from atn_core.syntax.source import Edit, Span
from tests.compiler.random_grammars import LEXICON, SNEPS_LEXICON, WRITERS, sample
from tests.lint.test_rule_pages import example
from tests.support import GRAMMARS, ROOT, grammar_from, starting_with

SEEDS = int(os.environ.get("ATN_SEEDS", "4"))
LIMITS = Limits(steps=50_000)
#: These are notation, whatever else they are: the reader or a lambda list knows them by name.
SYNTAX = {"QUOTE", "FUNCTION", "LAMBDA", "BACKQUOTE", "DECLARE"}
SYNTAX |= {"WITH-SNEPSUL", "SNEPSUL-INSERT", "SNEPSUL-SPLICE"}
# A copy's name begins with the full-width form of a character, so no column or length changes.
WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
NARROW = {wide: code for code, wide in WIDE.items()}


def new_name(name):
    return name[0].translate(WIDE) + name[1:]


def wrapped(run):
    @wraps(run)
    def wrapper(*arguments, **keywords):
        return run(*arguments, **keywords)

    return wrapper


@pytest.fixture(params=["the same function", "a wrapped function"])
def copies(request, monkeypatch):
    """The compiler's fast rules go by an operator's function, so they miss a wrapped one."""
    tables = {id(dialect.operators): dialect.operators for dialect in DIALECTS.values()}
    for table in (LISP, *tables.values()):
        for name, operator in list(table.items()):
            twin = operator.renamed(new_name(name))
            if request.param == "a wrapped function":
                twin.run = wrapped(twin.run)
            monkeypatch.setitem(table, twin.name, twin)
    for table in {id(each.arc_types): each.arc_types for each in DIALECTS.values()}.values():
        for name, arc_type in list(table.items()):
            monkeypatch.setitem(table, new_name(name), arc_type._replace(name=new_name(name)))


class Case(NamedTuple):
    title: str
    snapshot: object
    #: Each is a sentence, and the state to start from if not the grammar's own.
    runs: list


def case(title, grammar, sentences=(), starts=(None,)):
    runs = [(sentence, start) for sentence in sentences for start in starts]
    return Case(title, snapshot_of(grammar), runs)


def shipped():
    paths = [*GRAMMARS.iterdir(), *ROOT.glob("atn_core/**/starters/*")]
    for path in sorted(path for path in paths if path.suffix in (".atn", ".hgsl", ".lisp")):
        grammar = load_grammar(str(path))
        yield case(path.name, grammar, [each.sentence for each in grammar_examples(grammar)[:5]])


def faulty():
    for name in all_rules():
        yield case(name, grammar_from(example(name, "Bad")))


def random():
    for dialect in WRITERS:
        for seed in range(SEEDS):
            _, text, lexicon, sentences = sample(dialect, seed)
            # `$p` stays a call of the original, so it would not repeat a call of the copy.
            text = re.sub(r"\$(\w+)", r"(getr \1)", text)
            yield case(f"{dialect} {seed}", grammar_from(text, lexicon, dialect), sentences)


ARGUMENTS = {
    **dict.fromkeys([Role.READ, Role.SET, Role.UPDATE, Role.SEND, Role.LIFT], "r"),
    **dict.fromkeys([Role.WORDS, Role.ROOTS, Role.DATUM, Role.SNEPSUL], "a"),
    **dict.fromkeys([Role.STATE, Role.FAILURE], "end"),
    **dict.fromkeys([Role.BINDINGS, Role.CLAUSE, Role.CASE], "((v 1))"),
    Role.CATEGORIES: "x",
    Role.FEATURE: "f",
    Role.HELD: "'np",
    Role.TEMPLATE: "(np *)",
    Role.PLACE: "place",
    Role.PARAMETERS: "(v)",
    Role.ITERATION: "(v nil)",
}


def call_of(operator):
    """With an argument of the right sort for each that it needs, and for one that repeats."""
    count = operator.minimum + any(each.repeats for each in operator.parameters)
    words = [operator.name if operator.name[0] not in "#$%" else f"|{operator.name}|"]
    for index in range(count):
        is_function = operator.exact_role(index) is Role.CALLED
        words.append("'list" if is_function else ARGUMENTS.get(operator.role(index), "'(a b)"))
    return " ".join(words)


def calling_each(operators, dialect):
    """Operators with the same effects share a grammar, since one effect can hide another."""

    def effects(operator):
        return operator.effects.value

    for _, group in groupby(sorted(operators, key=effects), effects):
        calls = [call_of(operator) for operator in group]
        if dialect.name == "hgsl":
            states = [f"NET-DEF #S{n} {{ X < list ({call}) > }}" for n, call in enumerate(calls)]
            text = "\n".join([*states, "END-GRAMMAR"])
        elif dialect.name == "graham":
            states = [f"(defnode s{n} (cat x end (setr r ({c}))))" for n, c in enumerate(calls)]
            text = "\n".join([*states, "(defnode end (up (getr r)))"])
        else:
            arc = "(cat x t (setr r *) (setr r ({})) (to end))"
            states = [f"(s{n} {arc.format(call)})" for n, call in enumerate(calls)]
            text = "\n".join([*states, "(end (pop (getr r) t))"])
        grammar = grammar_from(text, SNEPS_LEXICON if dialect.keeps_case else LEXICON, dialect.name)
        assert not grammar.syntax_faults, text
        starts = [f"{dialect.network_mark}S{n}" for n in range(len(calls))]
        yield case(f"{dialect.name}: {calls[0]}", grammar, ["a"], starts)


ARCS = """
(s (wrd a t (hold {held}) (to gap))
   (cat y t (setr r *) (to end))
   (push low t (setr r *) (to end))
   (tst any t (setr r 'any) (to end))
   (jump end t)
   {more})
(gap (vir np t (setr r *) (to end)))
(low (cat x t (to low/end)))
(low/end (pop 'low t) {pops})
(end (pop (getr r) t))
"""
FININ_ARCS = """(do note t (setr r 'noted)) (root a t (to end)) (phrase (a b) t (to end)) (to end t)
   (and (wrd a) (wrd b t (to end))) (select (cat x t (to end)) (cat y t (to end)))
   (fail state (wrd b)) (cat y t (to end))"""
GROUP = "(group (cat x t (to end)) (cat y t (to end)))"
CALLS = '(call low "a" t r (to end)) (rcall low "c" t r (to end)) (to (end) t)'
OWN_ARCS = {
    "planes": ("* 'np", FININ_ARCS, "(pop! 'last t) (pop 'never t)"),
    "ant": ("* 'np", FININ_ARCS, "(pop! 'last t) (pop 'never t)"),
    "woods": ("* 'np", f"(mem (a b) t (to end)) {GROUP} {FININ_ARCS}", "(spop 'so t) (pop! 'z t)"),
    "lunar": ("'(np)", "(mem (a b) t (to end))", "(spop 'so t)"),
    "gatn": ("'np *", f"{GROUP} {CALLS}", ""),
}
SNEPSUL = """
(s (cat z t (setr r *) (to made)))
(made (pop (list (assert member (build lex (^ (string-upcase r))) class (getr r) kind (getf ctgy))
                 (geta lex (geta member (+ (find class (getr r)) (find kind none))))
                 #!((find lex ~(string-upcase r))))
           t))
"""


def exhaustive():
    yield case("commands in commands", grammar_from(SNEPSUL, SNEPS_LEXICON, "gatn"), ["d"])
    yield from calling_each(originals(LISP), DIALECTS["ant"])
    for dialect in DIALECTS.values():
        yield from calling_each(originals(dialect.operators), dialect)
    for name, (held, more, pops) in OWN_ARCS.items():
        text = ARCS.format(held=held, more=more, pops=pops)
        grammar = grammar_from(text, SNEPS_LEXICON if name == "gatn" else LEXICON, name)
        yield case(f"the arcs of {name}", grammar, ["", "a", "b", "c", "a b"])


def originals(table):
    return [each for name, each in table.items() if name.isascii() and name not in SYNTAX]


def names_in(grammar):
    """Where a built-in operator or an arc type is named, each with its declaration.

    The head of a top-level form is the front end's to know.
    """
    found = {arc.node.items[0]: arc.type for arc in grammar.written_arcs if arc.node.items}
    calls = [use for use in grammar.uses[Kind.CALL] if use.node.text.startswith(("(", "<"))]
    found |= {use.node.items[0]: use.operator for use in calls}  # not those such as `$r`
    found |= {use.node: grammar.dialect.operator(use.name) for use in grammar.uses[Kind.FUNCTION]}
    tops = {form.items[0] for each in grammar.documents for form in each.forms if form.items}
    tops |= {code.node.items[0] for code in grammar.code if code.node.items}
    text = "".join(document.source.text for document in grammar.documents).upper()
    kept = SYNTAX | set(re.findall(r"\(DEF(?:UN|MACRO) ([^\s()]+)", text))
    return {
        node: declaration
        for node, declaration in found.items()
        if declaration and node not in tops and declaration.name not in kept
        if node.text.strip("|").upper() == declaration.name  # and not made by a front end
    }


def renaming(node):
    start = node.start + node.text.startswith("|")
    span = Span(node.block.source, start, start + 1)
    return Edit(span, span.text.translate(WIDE))


def observed(grammar, runs, places):
    """All that a user can tell of a grammar, with the names of the copies changed back."""
    seen = {"findings": [(f"{each}", [fix.title for fix in each.fixes]) for each in lint(grammar)]}
    index = Index(grammar)
    for path, offset in places:
        answer = hover(Cursor(index, index.document(path), offset))
        seen[f"hover at {offset}"] = answer and answer.text.replace(
            "\\", ""
        )  # Markdown escapes `*`
    for engine in ("interpreted", "compiled") if runs else ():
        parser = Parser(grammar, engine, LIMITS)
        if engine == "compiled":
            starting_with(max(Method), parser)  # which prunes wherever the analyses allow it
        for sentence, start in runs:
            outcome = parser.run(sentence, start, most=10)
            error = outcome.status == "error" and str(outcome.error).partition(", at the ")[0]
            seen[engine, sentence, start] = (outcome.status, outcome.parses, outcome.printed, error)
    return {what: repr(each).translate(NARROW) for what, each in seen.items()}


def lint(grammar):
    return check_grammar(grammar, LintOptions())


@cache
def expectations(source):
    """Each case, with what is seen of it and the text that calls the copies instead."""
    cases = []
    for each in source():
        grammar = each.snapshot.load()
        names = names_in(grammar)
        one_of_each = {id(declaration): node for node, declaration in names.items()}.values()
        places = [(node.block.source.path, node.start + 1) for node in one_of_each]
        edits = list({edit.span: edit for edit in map(renaming, names)}.values())
        renamed = each.snapshot.edited(edits)._replace(settings=each.snapshot.settings)
        cases.append((each, renamed, places, observed(grammar, each.runs, places)))
    return cases


@pytest.mark.parametrize("source", [shipped, faulty, random, exhaustive])
def test_copies_parse_lint_and_hover_as_the_originals_do(copies, source):
    differences = []
    for each, renamed, places, expected in expectations(source):
        actual = observed(renamed.load(), each.runs, places)
        differences += [
            f"{each.title}, {what}:\n  {expected[what]}\n  {actual[what]}"
            for what in expected
            if actual[what] != expected[what]
        ]
    assert not differences, "\n".join(differences)


def test_every_operator_and_arc_type_is_copied_and_called(copies):
    called = set()
    for _, renamed, _, _ in expectations(exhaustive):
        grammar = renamed.load()
        called |= {(grammar.dialect.name, str(use.name)) for use in grammar.uses[Kind.CALL]}
        called |= {(grammar.dialect.name, arc.type.name) for arc in grammar.written_arcs}
    wanted = {("ant", each.name) for each in originals(LISP)}
    for name, dialect in DIALECTS.items():
        arc_types = originals(dialect.arc_types) if name in OWN_ARCS else []
        wanted |= {(name, each.name) for each in (*originals(dialect.operators), *arc_types)}
    assert not {
        (dialect, name) for dialect, name in wanted if (dialect, new_name(name)) not in called
    }
