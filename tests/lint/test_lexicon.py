from atn_core.lint.options import LintOptions
from atn_core.lint.runner import check_lexicon
from atn_core.project.store import Store
from tests.lint.marks import check, findings, fixed, rules_in

LEXICON = "(plane n -s)\n(see v irr features (transitive))\n"


def in_lexicon(text):
    store = Store()
    store.set_text("words.dic", text)
    return [(each.line, each.rule) for each in check_lexicon("words.dic", store, LintOptions())]


def test_categories_and_features_are_reported_once():
    check(
        """
        (s (cat (n noun number) (getf tense) (to s))
        ;          ^^^^ unknown-category: did you mean n?
           (cat v (and (cat noun) (getf trans) (getf pastpart)) (to s))
        ;                               ^^^^^ unknown-feature: did you mean transitive?
           (pop t t))
        """,
        LEXICON,
    )


def test_with_no_lexicon_nothing_is_unknown():
    check("(s (cat noun (getf odd) (to s)) (pop t t))")


def test_features_of_held_items_and_words_defined_while_parsing():
    check(
        """
        (s (cat n t (hold * 'np '(wh)) (definword * '(name *)) (to s))
           (vir np (getf wh) (to s))
           (cat name t (to s))
           (pop t t))
        """,
        LEXICON,
    )


def test_a_faulty_entry_does_not_make_its_category_unknown():
    grammar = "(s (cat det t (to s)) (pop t t))"
    assert rules_in(grammar, LEXICON + "(the det)") == ["malformed-entry"]
    assert rules_in(grammar, "(the det *\n" + LEXICON) == ["syntax-error"]


def test_adding_a_word_makes_the_category_known():
    grammar = "(s (cat prep t (to s)) (pop t t))"
    assert rules_in(grammar, fixed(grammar, "Add a word", LEXICON)) == []


def test_entries_that_add_up_are_no_duplicates():
    entries = "(saw n -s)\n(saw v (see (tns past)))\n(saw v s-ed)\n(SAW n -es)\n"
    assert in_lexicon(entries) == [(4, "duplicate-entry")]


def test_a_second_sneps_entry_replaces_the_first():
    entries = '("saw" ((ctgy . n)))\n("Saw" ((ctgy . npr)))\n("saw" ((ctgy . v)))\n'
    assert in_lexicon(entries) == [(3, "duplicate-entry")]


def test_malformed_entries():
    assert in_lexicon('("a" ((ctgy . art)))\n("b" ((num . sing)))\n') == [(2, "malformed-entry")]


def test_a_leading_apostrophe_needs_bars():
    for entry in ("('tis v *)", "('tis v)", "(’tis v *)", "(defw 'tis v *)", "((so 'tis) yes)"):
        [finding] = findings("(s (pop t t))", entry)
        assert finding.message.endswith(("write |'tis|", "write |’tis|"))
    assert in_lexicon("(|'tis| v *)\n(quote v s-d)\n(definword 'a '(det *))") == []


def test_words_that_no_sentence_holds():
    check("""
        (s (wrd (1e3 007 1.50 +5 2/4 |1E3|) t (to s))
        ;        ^^^ unmatchable-word: read as the number 1000.0
           (wrd o'brien (to s)) (wrd don't t (to s))
        ;       ^^^^^^^ unmatchable-word: write |O'BRIEN|
           (wrd (|new york| |SAN JOSE|) t (to s))
        ;        ^^^^^^^^^^ unmatchable-word: splits at blanks
           (pop t t))
        (defp (san jose) |SAN JOSE|)
        (defw |SAN JOSE| npr *)
    """)
    assert in_lexicon("(|las vegas| npr *)") == [(1, "unmatchable-word")]
