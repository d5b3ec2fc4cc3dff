import pytest

from atn_core.analysis.topology import Topology
from atn_core.lisp.values import sym
from atn_core.model.uses import Kind
from tests.support import grammar_from


def names(code, kind, dialect="woods"):
    grammar = grammar_from(f"(s (tst label t {code} (to s)))", dialect=dialect)
    return " ".join(str(use.name) for use in grammar.uses[kind])


@pytest.mark.parametrize(
    ("code", "kind", "expected"),
    [
        ("(setr a (list $b '(getr c)))", Kind.READ, "B"),
        ("(sendr a) (liftr b 1)", Kind.READ, "A"),
        ("(buildq (x + # + *) a (getr b) c)", Kind.READ, "A B C"),
        ("(wrd be a) (wrd be (car (getr b)))", Kind.READ, "A B"),
        ("(print `(a ,(getr b) (getr c)))", Kind.READ, "B"),
        ("(let ((a b) c) (list a c d))", Kind.VARIABLE, "B D"),
        ("(dolist (a b) (mapcar (lambda (c) (list a c)) d))", Kind.VARIABLE, "B D"),
        ("(case a ((b c) d) (t e))", Kind.VARIABLE, "A D E"),
        ("(loop for (cat a) in b and c = 1 collect (list a c d))", Kind.VARIABLE, "B D"),
        ("(handler-case a (error (e) (list e b)))", Kind.VARIABLE, "A B"),
        ("(print `(a `(b ,c ,,d)))", Kind.VARIABLE, "D"),
        ("(selectq a ((to b) (jump c)) (jump d))", Kind.STATE, "C D S"),
        ("(multiple-value-setq (a b) c)", Kind.ASSIGN, "A B"),
        ("(let (a) (setq a 1 b 2))", Kind.ASSIGN, "B"),
        ("(let ((x 1)) (cond (x (to x)) (t (jump 'y))))", Kind.STATE, "Y S"),
        ("(fail 'top) (fail np)", Kind.STATE, "NP S"),
        ("(let (plist) (getf plist :key) (getf number))", Kind.FEATURE, "NUMBER"),
        ("(hold 'np *) (hold (buildq (pp *))) (hold *)", Kind.HOLD, "NP PP None"),
    ],
)
def test_uses_follow_each_operators_declaration(code, kind, expected):
    assert names(code, kind) == expected


def test_only_the_lisp_in_a_snepsul_command_is_code():
    code = "(setr a b (build lex (^ (getr c)) agent (find class d)))"
    assert names(code, Kind.READ, "gatn") == "B C"
    assert names(code, Kind.VARIABLE, "gatn") == ""


def test_bare_states_form_networks_by_where_they_lead():
    grammar = grammar_from("""
        (np (cat det t (go-on)))
        (np/det (cat n t (to end)))
        (s (push np t (to s/np)))
        (s/np (jump end t))
        (end (pop t t))
        (defun go-on () (to np/det))
    """)
    topology = Topology(grammar)
    assert grammar.start is sym("S")
    assert topology.entries == [sym("S"), sym("NP")]
    assert topology.members(sym("NP")) == [sym("NP"), sym("NP/DET"), sym("END")]
    assert topology.entry_of(sym("NP/DET")) is sym("NP")
