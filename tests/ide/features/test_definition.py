import pytest

from atn_core.ide.features.definition import definition
from tests.ide.marked import Marked


def check(*sources, **others):
    marked = Marked(*sources, **others)
    marked.assert_marks(definition(marked.cursor))


@pytest.mark.parametrize(
    "use",
    [
        "(s (cat n t (to n¦p)))",
        "(s (cat n t (to ¦np)))",
        "(s (cat n t (to np¦)))",
        "(s (cat n t (to ¦'np)))",
        "(s (cat n t (to* N¦P)))",
        "(s (cat n t (cond ((getr x) (jump n¦p)))))",
        "(s (push n¦p t (to s)))",
        "(s (jump n¦p t))",
        "(s (to n¦p t))",
        "(s (fail n¦p t))",
        "(s (cat n t (fail 'n¦p)))",
        "(s (cat n (pushatn n¦p) (to s)))",
        "(s (cat n t (setr x (resumetag n¦p)) (to s)))",
        "(s (and (wrd a) (push n¦p t (to s))))",
        "(s (select (wrd a t (to n¦p))))",
        "(s (cat n t (push n¦p)))",
        "(defun onward () (to n¦p))",
        "(defarc skip (wrd um t (to n¦p)))",
        "(defatn a (default-arcs (wrd um t (to n¦p))) ((s (pop t))))",
        "(defmacro onward () `(to n¦p))",
        "(trace-state n¦p)",
        "(setq @initialstate 'n¦p)",
        ";; atn: start=n¦p",
        "(s (to (n¦p) t))",
        "(s (call n¦p * t result (to s)))",
        "(s (rcall n¦p * t result (to s)) (group (jump s t)))",
        "(defineg (s (cat n t (helper n¦p) (to s))))",
        "(setf net '((s (cat n t (to* n¦p)))))",
    ],
)
def test_every_place_that_names_a_state(use):
    check(f"{use}\n(«np» (pop t t))")


def test_an_undefined_state_leads_nowhere():
    check("(s (cat n t (to ¦nowhere)))")


def test_a_state_in_an_included_file():
    check(";; atn: include=np.atn\n(s (push ¦np t (to s)))", np="(«np» (pop t))")


def test_a_directive_leads_to_its_file():
    check(";; atn: include=n¦p.atn\n(s (pop t))", np="«»(np (pop t))")


def test_the_later_of_two_definitions_counts_unless_the_dialect_merges_them():
    check("(s (jump ¦a t))\n(a (pop t t))\n(«a» (pop t t))")
    check("(s (to (¦a) t))\n(«a» (pop t t))\n(«a» (pop t t))")


def test_a_state_in_a_form_that_is_not_closed():
    check("(s (cat n t (to ¦np)\n\n(«np» (pop t t))")


def test_a_register_is_defined_where_it_is_set():
    check("(s (cat n t (setr «x» *) (to s)) (cat v t (addr «x» *) (to s)) (pop ¦$x))")


def test_named_arcs_functions_and_variables():
    check("(defarc «skip» (wrd um))\n(defstate s sk¦ip)")
    check("(defun «f» () t)\n(s (pop (¦f)))")
    check("(defun «f» (x) t)\n(s (pop (mapcar #'¦f nil)))")
    check("(defvar «*n*» 0)\n(s (pop *¦n*))")


@pytest.mark.parametrize(
    "lexicon",
    [
        "(«plane» n -s)",
        "[«PLANE» N -S]",
        '(«"plane"» ((ctgy . n)))',
        "(dw «plane» (n))",
        "(setf dictionary '((«plane» (n))))",
    ],
)
def test_a_word_in_each_format(lexicon):
    check("(s (wrd pl¦ane t (to s)))", lexicon)


def test_an_inflected_word_leads_to_its_root():
    check(";>> two pl¦anes\n(s (pop t))", "(«plane» n -s)")
    check("(s (pop t))", "(«see» v irr)\n(saw v (s¦ee (tns past)))")


def test_categories_and_phrase_elements():
    check("(s (cat ¦n t (to s)))", "(a det *)\n(plane «n» -s)\n(fly v irr «n» -es)")
    check("(s (phrase ({.d¦et} {fly}) t (to s)))", "(a «det» *)\n(fly v irr)")
    check("(s (phrase ({.det} {f¦ly}) t (to s)))", "(a det *)\n(«fly» v irr)")


def test_hgsl():
    check("NET-DEF #START { - { #N¦P } V }\nNET-DEF «#NP» N")
    check("NET-DEF #START { #NP < consp n¦p > }\nNET-DEF «#NP» N")
    check("NET-DEF #START { ¦!to N }", "(«to» prep *)")
    check("NET-DEF #START { < ¦ok > N }\n(defun «ok» () t)")
