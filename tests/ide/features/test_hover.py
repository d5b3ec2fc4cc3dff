import pytest

from atn_core.ide.features.hover import hover
from tests.ide.marked import Marked

LEXICON = "(the det *)\n(a det *)\n(plane n -s)\n(saw n -s v (see (tns past)))"


def shown(*sources):
    marked = Marked(*sources)
    found = hover(marked.cursor)
    marked.assert_marks([found.span])
    return found.text


def test_an_arc_has_its_reading_and_its_manual():
    text = shown("(np: «(c¦at det t (setr det *) (to np:det))»)")
    assert "If the word is a DET, set DET to it and go to NP:DET" in text
    assert "(cat categories test action… destination)" in text
    assert "Each matching sense is tried in turn." in text


def test_the_innermost_arc_and_the_dialect_s_own_manual():
    assert "**WRD arc.**" in shown("(s (and «(¦wrd a)» (cat n t (to s))))")
    assert "input buffer" in shown("(s «(¦to (s) t)»)")


def test_an_operator_and_a_function():
    assert "(setr register value)" in shown("(s (cat n t («¦setr» n *) (to s)))")
    text = shown(';; Tidies.\n(defun tidy (a &optional b) "Really." a)\n(s (pop («¦tidy» 1)))')
    assert "(tidy a &optional b)\n```\n\nTidies.\n\nReally." in text


def test_a_state():
    text = shown(
        """
        (s (push np t (to s)) (wrd hey t (to np)))
        ;;; ----
        ;; A noun
        ;; phrase.
        ;>> the plane
        («¦np» (cat det t (to np/n)) (push adjs t (to np/n)))
        (adjs (wrd big t (to adjs)) (pop t t))
        (np/n (cat n t (to np/end)))
        (np/end (cat prep t (to np)) (pop t t))
        """,
        LEXICON,
    )
    assert text.split("\n\n") == [
        "**State** `NP`.",
        "A noun phrase.",
        "Arcs in, from: `S`, `NP/END`",
        "Pushed to from: `S`",
        "Arcs out:\n- `(CAT DET …)` → `NP/N`\n- `(PUSH ADJS …)` → `NP/N`",
        "Can start with: `DET` (the, a), “big”, `N` (plane, saw)",
    ]


def test_left_recursion_ends():
    assert "It can end without a word." in shown("(«¦s» (push s t (to s)) (jump s t) (pop t t))")


def test_a_register_says_where_it_is_set():
    text = shown("(s (cat n t (setr x *) (to e)))\n(e (pop ¦$«x»))\n(b (pop t t (setr x 2)))")
    assert "Set by:\n- `(setr x *)` in `S`\n\nRead in: `E`" in text


def test_a_word_has_its_senses():
    text = shown("(s (pop t))", LEXICON.replace("saw", "«s¦aw»"))
    assert "- `N`: `NUMBER SG`\n- `V`, a form of `SEE`: `TNS PAST`" in text
    assert "does not have it" in shown(";>> «¦zork»\n(s (pop t))", LEXICON)


def test_a_category_lists_its_words():
    assert "2 words: the, a" in shown("(s (cat «¦det» t (to s)))", LEXICON)


def test_hgsl_shows_expressions_and_no_generated_state():
    text = shown("NET-DEF #START { N «¦* { !, / #START }» }")
    assert "Match any number of: (the word “,” or #START)." in text
    text = shown("; A phrase.\nNET-DEF «#¦NP» { - DET N - #NP }", LEXICON)
    assert "NET-DEF #NP { - DET N - #NP }" in text
    assert "A phrase." in text
    assert "Used by: `#NP`" in text
    assert "Can start with: `DET` (the, a), `N` (plane, saw)" in text
    assert "#NP/" not in text


def test_a_weight_in_hgsl():
    assert "Parses come lightest first." in shown("NET-DEF #START { N / «<¦1.5>» V }")
    assert "a weight of 2, then a V" in shown("NET-DEF #START «¦{ N / <2> V }»")


def test_a_grammar_s_text_is_not_markup():
    text = shown("; ![x](http://a/b) <img src=x>\n(«¦|a`b|» (pop t))")
    assert r"!\[x\](http:\//a/b) \<img src=x>" in text
    assert "`` A`B ``" in text.upper()


def test_there_is_nothing_to_say_between_forms_or_in_a_comment():
    assert hover(Marked("(s (pop t))\n¦\n").cursor) is None
    assert hover(Marked("(s (pop t ; no¦te\n t))").cursor) is None


@pytest.mark.parametrize(
    ("arcs", "words"),
    [
        ("(phrase ((very nil)) t (to go))", "“very”, “go”"),
        ("(phrase ((very nil) big bad) t (to go))", "“very”, “big”"),
        ("(push early t (to go))", "“oh”, “go”"),
        ("(and (push maybe t) (wrd stop t (to end)))", "“oh”, “stop”"),
        ("(and (push go t) (wrd stop t (to end)))", "“go”"),
        ("(wrd well t (jump go))", "“well”"),
    ],
)
def test_a_state_can_start_with_what_follows_something_empty(arcs, words):
    text = shown(f"""
        («¦s» {arcs})
        (early (wrd oh t (to end)) (tst none t (popatn nil)))
        (maybe (wrd oh t (to end)) (pop t t))
        (go (wrd go t (to end)))
        (end (pop t t))
    """)
    assert text.split("\n\n")[-1] == f"Can start with: {words}"
