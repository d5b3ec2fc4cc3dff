from atn_core.lint.options import LintOptions
from atn_core.lint.runner import check_lexicon
from atn_core.project.store import Store
from tests.lint.marks import check, fixed, rules_in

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
